// An accountant's reports, from the journal's debits and credits by month.
import { compareText, groupBy, sortedByKey } from '@meterline/contracts';
import type { DeferredRevenueRow, RevenueRow, TrialBalanceRow } from '@meterline/contracts/responses';
import { DEFERRED, REVENUE, type LedgerMonth } from '@meterline/journal';
import { Decimal, minorDigits, moneyText, sumDecimals } from '@meterline/money';
import { csv } from '../export/csv.ts';
import type { BookRange } from './journal.ts';

/** One ledger in one currency and month. Its balances are positive for a debit. */
interface LedgerBalance {
  month: string;
  currency: string;
  ledger: string;
  opening: Decimal;
  closing: Decimal;
  moves: readonly LedgerMonth[];
}

const sumOf = (moves: readonly LedgerMonth[], side: 'debit' | 'credit') => sumDecimals(moves.map((one) => one[side]));
const netDebit = (moves: readonly LedgerMonth[]) => sumOf(moves, 'debit').minus(sumOf(moves, 'credit'));
const textIn = (currency: string) => (amount: Decimal) => moneyText(amount, minorDigits(currency));

function monthAfter(month: string): string {
  const [year, number] = [Number(month.slice(0, 4)), Number(month.slice(5))];
  return `${String(year + Math.floor(number / 12)).padStart(4, '0')}-${String((number % 12) + 1).padStart(2, '0')}`;
}

/** Whether a month's first day is in the range, whose dates are taken as they are written. */
function isIn(month: string, { from, to }: BookRange): boolean {
  const first = `${month}-01`;
  return (from === undefined || from.slice(0, 10) <= first) && (to === undefined || first < to.slice(0, 10));
}

/** Each ledger in each month in which it has a balance or moves, up to the month of the books' latest entry. */
function balancesOf(all: readonly LedgerMonth[], wanted: (ledger: string) => boolean, range: BookRange) {
  const months = all.map(({ month }) => month).sort(compareText);
  const [first, last = ''] = [months[0], months.at(-1)];
  const ledgers = groupBy(
    all.filter(({ ledger }) => wanted(ledger)),
    ({ currency, ledger }) => `${currency} ${ledger}`,
  );
  const running = sortedByKey(ledgers).map(([, own]) => {
    const [{ currency, ledger }] = own;
    return { currency, ledger, balance: new Decimal(0), byMonth: groupBy(own, ({ month }) => month) };
  });
  const balances: LedgerBalance[] = [];
  for (let month = first; month !== undefined; month = month < last ? monthAfter(month) : undefined) {
    for (const one of running) {
      const { currency, ledger, balance: opening } = one;
      const moves = one.byMonth.get(month) ?? [];
      if (moves.length === 0 && opening.isZero()) continue;
      one.balance = opening.plus(netDebit(moves));
      if (isIn(month, range)) balances.push({ month, currency, ledger, opening, closing: one.balance, moves });
    }
  }
  return balances;
}

/** In each month and currency, the debits equal the credits, and the balances sum to 0. */
export function trialBalance(months: readonly LedgerMonth[], range: BookRange = {}): TrialBalanceRow[] {
  return balancesOf(months, () => true, range).map(({ month, currency, ledger, opening, closing, moves }) => {
    const text = textIn(currency);
    const [debit, credit] = [text(sumOf(moves, 'debit')), text(sumOf(moves, 'credit'))];
    return { month, currency, ledger, opening: text(opening), debit, credit, closing: text(closing) };
  });
}

export function revenueBySku(months: readonly LedgerMonth[], range: BookRange = {}): RevenueRow[] {
  return balancesOf(months, (ledger) => ledger.startsWith(REVENUE), range)
    .filter(({ moves }) => moves.length > 0)
    .map(({ month, currency, ledger, opening, closing }) => {
      return { month, currency, sku: ledger.slice(REVENUE.length), revenue: textIn(currency)(opening.minus(closing)) };
    });
}

/** What was billed in advance and is not earned yet is positive here. */
export function deferredRevenue(months: readonly LedgerMonth[], range: BookRange = {}): DeferredRevenueRow[] {
  return balancesOf(months, (ledger) => ledger === DEFERRED, range).map(
    ({ month, currency, opening, closing, moves }) => {
      const text = textIn(currency);
      const earned = netDebit(moves.filter(({ kind }) => kind === 'earned'));
      const credited = netDebit(moves.filter(({ kind }) => kind === 'credit_note' || kind === 'write_off_reversed'));
      return {
        month,
        currency,
        opening: text(opening.negated()),
        billed: text(earned.plus(credited).minus(netDebit(moves))),
        earned: text(earned),
        credited: text(credited),
        closing: text(closing.negated()),
      };
    },
  );
}

const MONTH = { month: 'text', currency: 'text' } as const;

export const trialBalanceCsv = (rows: readonly TrialBalanceRow[]) =>
  csv({ ...MONTH, ledger: 'text', opening: 'number', debit: 'number', credit: 'number', closing: 'number' }, [rows]);

export const revenueCsv = (rows: readonly RevenueRow[]) => csv({ ...MONTH, sku: 'text', revenue: 'number' }, [rows]);

export const deferredRevenueCsv = (rows: readonly DeferredRevenueRow[]) =>
  csv({ ...MONTH, opening: 'number', billed: 'number', earned: 'number', credited: 'number', closing: 'number' }, [
    rows,
  ]);
