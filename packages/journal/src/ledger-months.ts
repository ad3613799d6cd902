// The debits and credits of many entries by month, which an accountant's reports are made from.
import { compareText } from '@meterline/contracts';
import { Decimal, minorDigits, moneyText } from '@meterline/money';
import type { Codec } from '@meterline/state';
import type { EntryKind, JournalEntry } from './entries.ts';

/** What one kind of entry posted to one ledger in a month. Both figures are positive. */
export interface LedgerMonth {
  /** Such as `2026-01`, on the accounts' wall clocks. */
  month: string;
  currency: string;
  ledger: string;
  kind: EntryKind;
  debit: string;
  credit: string;
}

/** One month's debits and credits. A key is the currency, the kind of entry and the ledger, with spaces between. */
export type LedgerSums = Map<string, [debit: string, credit: string]>;

export const ledgerSumsCodec: Codec<LedgerSums> = {
  encode: (sums) => JSON.stringify(Object.fromEntries(sums)),
  decode: (text) => new Map(Object.entries(JSON.parse(text) as Record<string, [string, string]>)),
};

export const monthOf = (time: string) => time.slice(0, 7);

function addSums(sums: LedgerSums, key: string, debit: Decimal | string, credit: Decimal | string): void {
  const [debits = '0', credits = '0'] = sums.get(key) ?? [];
  const plus = (sum: string, more: Decimal | string) => (more === '0' ? sum : new Decimal(sum).plus(more).toFixed());
  const next: [string, string] = [plus(debits, debit), plus(credits, credit)];
  if (next.every((sum) => sum === '0')) sums.delete(key);
  else sums.set(key, next);
}

/** With a `sign` of -1, it takes the entry out again. */
export function addEntry(sums: LedgerSums, { currency, kind, postings }: JournalEntry, sign: 1 | -1 = 1): void {
  for (const { ledger, amount } of postings) {
    const [key, size] = [`${currency} ${kind} ${ledger}`, new Decimal(amount).abs().times(sign)];
    if (amount.startsWith('-')) addSums(sums, key, '0', size);
    else addSums(sums, key, size, '0');
  }
}

/** Adds up sums that may be of the same months. The rows are in order of month, currency, kind and ledger. */
export function ledgerMonthsOf(all: Iterable<readonly [month: string, sums: LedgerSums]>): LedgerMonth[] {
  const merged: LedgerSums = new Map();
  for (const [month, sums] of all) for (const [key, figures] of sums) addSums(merged, `${month} ${key}`, ...figures);
  return [...merged]
    .sort(([a], [b]) => compareText(a, b))
    .map(([key, [debit, credit]]) => {
      const [month = '', currency = '', kind, ...ledger] = key.split(' ');
      const text = (amount: string) => moneyText(new Decimal(amount), minorDigits(currency));
      return {
        month,
        currency,
        ledger: ledger.join(' '),
        kind: kind as EntryKind,
        debit: text(debit),
        credit: text(credit),
      };
    });
}

/** The same rows for one account's entries. */
export const ledgerMonthsOfEntries = (entries: readonly JournalEntry[]): LedgerMonth[] =>
  ledgerMonthsOf(
    entries.map((entry) => {
      const sums: LedgerSums = new Map();
      addEntry(sums, entry);
      return [monthOf(entry.at), sums] as const;
    }),
  );
