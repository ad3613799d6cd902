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

function combined(billed: Billed, other: Billed, sign: 1 | -1): Billed {
  const totals = new Map(billed);
  for (const [key, total] of other)
    totals.set(
      key,
      new Decimal(total)
        .times(sign)
        .plus(totals.get(key) ?? 0)
        .toFixed(),
    );
  return sortedByKey(totals).filter(([, total]) => total !== '0');
}

export const plus = (billed: Billed, more: Billed) => combined(billed, more, 1);
export const minus = (billed: Billed, less: Billed) => combined(billed, less, -1);

/** What a correction of the usage fee and its tax comes to, with no meters. */
export const billedAs = (usage: Decimal, tax: Decimal): Billed =>
  plus(
    [],
    [
      [JSON.stringify(['usage']), usage.toFixed()],
      [JSON.stringify(['tax']), tax.toFixed()],
    ],
  );

const named = (billed: Billed) =>
  billed.map(([key, total]) => ({ name: JSON.parse(key) as string[], amount: new Decimal(total) }));

function meterDifferences(changes: ReturnType<typeof named>, digits: number): Meter[] {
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

/** Tax included. The meters only break the usage down, so they are not added. */
export const sumOfBilled = (billed: Billed): Decimal =>
  sumDecimals(billed.flatMap(([name, total]) => (name.startsWith('["meter"') ? [] : [total])));

/** What is known of a period that has been invoiced. */
export interface Invoiced {
  billed: Billed;
  /** A difference that is not to be billed. */
  waived?: Billed | undefined;
  /** By credit notes. */
  credited?: string | undefined;
  /** That of its invoice. */
  reference?: string | undefined;
}

/**
 * Tax is corrected at its own period's rate and rounding, so that lateness changes no total. No more is given back than
 * was billed and not credited.
 */
export function correctionLines(
  terms: Terms,
  period: Period,
  should: readonly InvoiceLine[],
  { billed, waived, credited, reference }: Invoiced,
): InvoiceLine[] {
  const changes = named(minus(withLines([], should), waived ? plus(billed, waived) : billed));
  const of = (purpose: string) => changes.filter(({ name }) => name[0] === purpose);
  const corrects = { correctsPeriod: true, ...(reference !== undefined && { corrects: reference }) } as const;
  const rate = terms.taxRate(period);
  const lines = [
    ...of('usage').map(({ amount }) => {
      const meters = meterDifferences(changes, terms.digits);
      return line(terms, 'usage_correction', 'Usage in an earlier period', period, amount, { meters, ...corrects });
    }),
    ...of('fee').map(({ name: [, subscription], amount }) =>
      line(terms, 'correction', 'Fees in an earlier period', period, amount, {
        subscription: subscription || null,
        ...corrects,
      }),
    ),
    ...of('tax').map(({ amount }) =>
      line(terms, 'tax', 'Tax in an earlier period', period, amount, {
        ...(rate !== undefined && { rate }),
        ...corrects,
      }),
    ),
  ];
  if (credited === undefined && !waived) return lines;
  return givingBackAtMost(lines, Decimal.max(0, sumOfBilled(billed).minus(credited ?? 0)), terms.digits);
}
