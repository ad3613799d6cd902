// Bill the difference: what a closed period should have cost, less what invoices have carried for it.
import type { Period } from '@meterline/calendar';
import { sortedByKey, type InvoiceLine, type Meter } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { line } from './lines.ts';

/** Sums of invoice lines, by what they are for. It can be rebuilt from the invoices alone. */
export type Billed = [name: string, total: string][];

const METER_FIGURES = ['used', 'included', 'billable', 'amount'] as const;

function purposeOf({ type, subscription }: InvoiceLine): string[] {
  if (type === 'tax') return ['tax'];
  const usage = type === 'usage_fee' || type === 'true_up' || type === 'credit' || type === 'usage_correction';
  return usage ? ['usage'] : ['fee', subscription ?? ''];
}

export function withLines(billed: Billed, lines: readonly InvoiceLine[]): Billed {
  const totals = new Map(billed);
  const add = (name: string[], amount: string) => {
    const key = JSON.stringify(name);
    totals.set(key, new Decimal(amount).plus(totals.get(key) ?? 0).toFixed());
  };
  for (const one of lines) {
    add(purposeOf(one), one.amount);
    for (const meter of one.meters) {
      for (const figure of METER_FIGURES) add(['meter', meter.sku, meter.unit, figure], meter[figure]);
    }
  }
  return sortedByKey(totals).filter(([, total]) => total !== '0');
}

function differences(should: Billed, billed: Billed): { name: string[]; amount: Decimal }[] {
  const totals = new Map(should.map(([key, total]) => [key, new Decimal(total)]));
  for (const [key, total] of billed) totals.set(key, (totals.get(key) ?? new Decimal(0)).minus(total));
  return sortedByKey(totals)
    .filter(([, amount]) => !amount.isZero())
    .map(([key, amount]) => ({ name: JSON.parse(key) as string[], amount }));
}

function meterDifferences(changes: ReturnType<typeof differences>, digits: number): Meter[] {
  const meters = new Map<string, Meter>();
  for (const { name, amount } of changes) {
    const [purpose, sku = '', unit = '', figure] = name;
    if (purpose !== 'meter') continue;
    const key = JSON.stringify([sku, unit]);
    const none = { used: '0', included: '0', billable: '0', amount: new Decimal(0).toFixed(digits) };
    const meter = meters.get(key) ?? { sku, unit, ...none, allowances: [], rates: [] };
    meters.set(key, { ...meter, [String(figure)]: figure === 'amount' ? amount.toFixed(digits) : amount.toFixed() });
  }
  return [...meters.values()];
}

/** Tax is corrected at its own period's rate and rounding, so that lateness changes no total. */
export function correctionLines(
  terms: Terms,
  period: Period,
  should: readonly InvoiceLine[],
  billed: Billed,
): InvoiceLine[] {
  const changes = differences(withLines([], should), billed);
  const of = (purpose: string) => changes.filter(({ name }) => name[0] === purpose);
  const correctsPeriod = true;
  return [
    ...of('usage').map(({ amount }) => {
      const meters = meterDifferences(changes, terms.digits);
      return line(terms, 'usage_correction', 'Usage in an earlier period', period, amount, { meters, correctsPeriod });
    }),
    ...of('fee').map(({ name: [, subscription], amount }) =>
      line(terms, 'correction', 'Fees in an earlier period', period, amount, { subscription, correctsPeriod }),
    ),
    ...of('tax').map(({ amount }) =>
      line(terms, 'tax', 'Tax in an earlier period', period, amount, { correctsPeriod }),
    ),
  ];
}
