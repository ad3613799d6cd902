// An invoice as a list of amounts, each with its period and the ledger that it ends up in.
import type { Cost, Facts } from './period.ts';
import { money } from './prices.ts';
import { least, most, q, total, ZERO, type Q } from './rational.ts';
import { groupBy, type Scenario, type Span } from './scenario.ts';
import { held } from './terms.ts';

export const TAX = 'liabilities:tax:sales';
export const CORRECTION = 'revenue:correction';

export interface Item {
  /** The start of the period that it is for. */
  period: number;
  ledger: string;
  amount: Q;
  /** Of a dated fee. */
  date?: number;
  /** Of a fee in advance: the time that it pays for, and the pack that it buys. */
  paysFor?: Span | undefined;
  subscription?: string | undefined;
  pack?: { key: string; quantity: Q } | undefined;
}

/** Some money, and the tax within it. */
export interface Gross {
  total: Q;
  tax: Q;
}

export const NONE: Gross = { total: ZERO, tax: ZERO };
export const sumOf = (items: readonly { amount: Q }[]): Q => total(items.map(({ amount }) => amount));
export const added = (a: Gross, b: Gross): Gross => ({ total: a.total.plus(b.total), tax: a.tax.plus(b.tax) });
export const less = (a: Gross, b: Gross): Gross => ({ total: a.total.minus(b.total), tax: a.tax.minus(b.tax) });

export const grossOf = (items: readonly Item[]): Gross => ({
  total: sumOf(items),
  tax: sumOf(items.filter(({ ledger }) => ledger === TAX)),
});

const ledgerOf = (key: string) => (key === 'tax' ? TAX : `revenue:${key.split(' ')[0]}`);

/** A period's own bill. Usage is revenue of its SKU, and all else of its type of line. */
export function itemsOf({ scenario, fees }: Facts, { period: { start, end }, lines, meters }: Cost): Item[] {
  const dated = fees.filter(({ time }) => start < time && time <= end);
  const packOf = (key: string, time: number) => {
    const pack = held(scenario, 'pack').find(({ name, term }) => key === `upfront_fee ${name}` && term.start === time);
    return pack && { key: `${pack.name} ${time}`, quantity: q(pack.quantity) };
  };
  const others = [...lines].filter(([key]) => key !== 'usage_fee' && !dated.some((fee) => fee.key === key));
  return [
    ...meters.map(({ sku, amount }) => ({ ledger: `revenue:${sku}`, amount })),
    ...others.map(([key, amount]) => ({ ledger: ledgerOf(key), amount })),
    ...dated.map(({ key, time, dated: date = time, amount, paysFor }) => {
      return { ledger: ledgerOf(key), amount, date, paysFor, subscription: key.split(' ')[1], pack: packOf(key, time) };
    }),
  ].map((item) => ({ ...item, period: start }));
}

/** What has been billed for a period. */
export interface Billed {
  /** Since it was last reissued. */
  items: readonly Item[];
  /** What its credit notes have taken off that. */
  credited: Q;
}

/** What a closed period now costs, less what it was billed. No more is given back than its credit notes left. */
export function correctionOf(scenario: Scenario, cost: Cost, { items, credited }: Billed): Item[] {
  const billed = grossOf(items);
  const whole = less({ total: cost.total, tax: cost.lines.get('tax') ?? ZERO }, billed);
  const amount = credited.n ? most(whole.total, least(ZERO, credited.minus(billed.total))) : whole.total;
  const spared = amount.minus(whole.total);
  const tax = spared.n
    ? whole.tax.minus(money(scenario, whole.tax.times(spared).over(whole.total.negated())))
    : whole.tax;
  const bySku = groupBy(cost.meters, ({ sku }) => sku);
  const meters = Object.keys(amount.minus(tax).n ? scenario.catalog.skus : {}).map((sku) => {
    const ledger = `revenue:${sku}`;
    return { ledger, amount: sumOf(bySku.get(sku) ?? []).minus(sumOf(items.filter((one) => one.ledger === ledger))) };
  });
  const rest = { ledger: 'revenue:usage_correction', amount: amount.minus(tax).minus(sumOf(meters)) };
  return [...meters, rest, { ledger: TAX, amount: tax }]
    .filter((item) => item.amount.n)
    .map((item) => ({ ...item, period: cost.period.start }));
}

/** Takes some money off a period. */
export const takingOff = (period: number, { total: amount, tax }: Gross): Item[] => [
  { period, ledger: CORRECTION, amount: tax.minus(amount) },
  { period, ledger: TAX, amount: tax.negated() },
];
