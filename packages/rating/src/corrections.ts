// Bill the difference: what a closed period should have cost, less what invoices have carried for it.
import type { Period } from '@meterline/calendar';
import { USAGE_LINE_TYPES, sortedByKey, type InvoiceLine, type Meter, type Where } from '@meterline/contracts';
import { Decimal, Fraction, sumDecimals, totalOf } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { line } from './lines.ts';

/** Sums of invoice lines, by what they are for. It can be rebuilt from the invoices alone. */
export type Billed = [name: string, total: string][];

const METER_FIGURES = ['used', 'included', 'billable', 'amount'] as const;

function purposeOf({ type, subscription }: InvoiceLine): string[] {
  if (type === 'tax') return ['tax'];
  return USAGE_LINE_TYPES.includes(type) ? ['usage'] : ['fee', subscription ?? ''];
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
      const where = meter.where ? [JSON.stringify(meter.where)] : [];
      for (const figure of METER_FIGURES) add(['meter', meter.sku, meter.unit, figure, ...where], meter[figure]);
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
    const [purpose, sku = '', unit = '', figure, where] = name;
    if (purpose !== 'meter') continue;
    const key = JSON.stringify([sku, unit, where]);
    const none = { used: '0', included: '0', billable: '0', amount: new Decimal(0).toFixed(digits) };
    const meter = meters.get(key) ?? {
      sku,
      ...(where && { where: JSON.parse(where) as Where }),
      unit,
      ...none,
      allowances: [],
      rates: [],
    };
    meters.set(key, { ...meter, [String(figure)]: figure === 'amount' ? amount.toFixed(digits) : amount.toFixed() });
  }
  return [...meters.values()];
}

/** Cuts what the lines give back down to `left`. The tax shrinks in proportion, and the other lines in order. */
function givingBackAtMost(lines: InvoiceLine[], left: Decimal, digits: number): InvoiceLine[] {
  const total = totalOf(lines);
  let excess = total.negated().minus(left);
  if (excess.lte(0)) return lines;
  if (left.isZero()) return [];
  const raised = (one: InvoiceLine, by: Decimal) => {
    excess = excess.minus(by);
    const amount = by.plus(one.amount).toFixed(digits);
    return { ...one, description: `${one.description}, less what was credited`, unitPrice: amount, amount };
  };
  const share = Fraction.of(excess.toFixed()).over(total.toFixed());
  const taxes = lines
    .filter(({ type }) => type === 'tax')
    .map((one) => raised(one, share.times(one.amount).round(digits)));
  const others = lines
    .filter(({ type }) => type !== 'tax')
    .map((one) => {
      const by = Decimal.min(excess, new Decimal(one.amount).negated());
      return by.gt(0) ? raised(one, by) : one;
    });
  return [...others, ...taxes].filter(({ amount }) => !new Decimal(amount).isZero());
}

/** What credit notes have left of all that was billed for a period. Below 0 if a correction gave some back first. */
export function leftOf(billed: Billed, credited: string): Decimal {
  const amounts = billed.flatMap(([name, total]) => (name.startsWith('["meter"') ? [] : [total]));
  return sumDecimals(amounts).minus(credited);
}

/** Tax is corrected at its own period's rate and rounding, so that lateness changes no total. */
export function correctionLines(
  terms: Terms,
  period: Period,
  should: readonly InvoiceLine[],
  { billed, credited }: { billed: Billed; credited?: string },
): InvoiceLine[] {
  const changes = differences(withLines([], should), billed);
  const of = (purpose: string) => changes.filter(({ name }) => name[0] === purpose);
  const correctsPeriod = true;
  const rate = terms.taxRate(period);
  const lines = [
    ...of('usage').map(({ amount }) => {
      const meters = meterDifferences(changes, terms.digits);
      return line(terms, 'usage_correction', 'Usage in an earlier period', period, amount, { meters, correctsPeriod });
    }),
    ...of('fee').map(({ name: [, subscription], amount }) =>
      line(terms, 'correction', 'Fees in an earlier period', period, amount, {
        subscription: subscription || null,
        correctsPeriod,
      }),
    ),
    ...of('tax').map(({ amount }) =>
      line(terms, 'tax', 'Tax in an earlier period', period, amount, {
        ...(rate !== undefined && { rate }),
        correctsPeriod,
      }),
    ),
  ];
  return credited === undefined
    ? lines
    : givingBackAtMost(lines, Decimal.max(0, leftOf(billed, credited)), terms.digits);
}
