import { addMonths, formatDate, parseDate } from '@meterline/calendar';
import type { DocumentRow, LargestAccounts } from '@meterline/contracts/responses';
import { Decimal, minorDigits } from '@meterline/money';
import type { DocumentList } from './document-list.ts';

interface Billed {
  account: string;
  currency: string;
  now: DocumentRow[];
  before: DocumentRow[];
}

const roughly = (rows: readonly DocumentRow[]) => rows.reduce((sum, { total }) => sum + Number(total), 0);

function exactly({ account, currency, now, before }: Billed) {
  const sum = (rows: DocumentRow[]) => rows.reduce((all, { total }) => all.plus(total), new Decimal(0));
  const digits = minorDigits(currency);
  return {
    account,
    total: sum(now).toFixed(digits),
    previous: sum(before).toFixed(digits),
    change: sum(now).minus(sum(before)).toFixed(digits),
  };
}

/** Ranks accounts by a month's invoices, less replaced ones, and by the change from the month before. Doubles only set the order. */
export async function largestAccounts(
  documents: DocumentList,
  period: string,
  limit: number,
): Promise<LargestAccounts> {
  const previous = formatDate(addMonths(parseDate(`${period}-01`) ?? 0, -1)).slice(0, 7);
  const billed = new Map<string, Billed>();
  for (const [month, side] of [
    [period, 'now'],
    [previous, 'before'],
  ] as const) {
    for (const row of await documents.all({ kind: 'invoice', period: month })) {
      if ('replacedBy' in row) continue;
      const { account, currency } = row;
      const entry = billed.get(account) ?? { account, currency, now: [], before: [] };
      billed.set(account, entry);
      entry[side].push(row);
    }
  }
  // An account with no invoice for the month yet has not shrunk to nothing.
  const all = [...billed.values()].filter(({ now }) => now.length > 0);
  const top = (currency: string, size: (one: Billed) => number) =>
    all
      .flatMap((one) => (one.currency === currency && size(one) > 0 ? [{ one, size: size(one) }] : []))
      .sort((a, b) => b.size - a.size)
      .slice(0, limit)
      .map(({ one }) => exactly(one));
  const currencies = [...new Set(all.map(({ currency }) => currency))].sort().map((currency) => ({
    currency,
    largest: top(currency, ({ now }) => roughly(now)),
    changes: top(currency, ({ now, before }) => Math.abs(roughly(now) - roughly(before))),
  }));
  return { period, previous, currencies };
}
