// What one period should cost.
import { remembered } from './clock.ts';
import { accruedFees, periodFees, type Fee } from './fees.ts';
import { draw, metersOf, type Drawn, type Meter } from './meter.ts';
import type { Usage } from './paint.ts';
import { inSteps, money } from './prices.ts';
import { ascending, least, most, q, total, ZERO, type Q } from './rational.ts';
import { groupBy, shared, type Period, type Scenario, type Span } from './scenario.ts';
import { held, inForce, shareOf, slices, type Held } from './terms.ts';
import { usesOf } from './uses.ts';

/** By type, and by subscription where a line has one. */
type Lines = Map<string, Q>;

export interface Cost {
  period: Period;
  lines: Lines;
  meters: Meter[];
  total: Q;
  /** What has been drawn from packs and credits by its end. */
  drawn: Drawn;
}

export interface Facts {
  scenario: Scenario;
  usage: Usage;
  fees: readonly Fee[];
}

/** The meters of the usage before an instant. */
type MetersAt = (time: number) => Meter[];

const HUNDRED = q(100);
const feeOf = (meters: Meter[]) => total(meters.map(({ amount }) => amount));

function discountOf(scenario: Scenario, span: Span, metersAt: MetersAt): Q {
  const discounts = held(scenario, 'discount');
  const given = new Map<string, Q>();
  for (const { start, end } of slices(span, discounts)) {
    for (const sku of Object.keys(scenario.catalog.skus)) {
      const feeAt = (time: number) => feeOf(metersAt(time).filter((meter) => meter.sku === sku));
      let spare = HUNDRED;
      for (const { name, percent } of inForce(discounts, start).filter(({ skus }) => skus?.includes(sku) ?? true)) {
        const taken = least(q(percent), spare);
        spare = spare.minus(taken);
        const amount = feeAt(end).minus(feeAt(start)).times(taken).over(HUNDRED);
        given.set(name, amount.plus(given.get(name) ?? ZERO));
      }
    }
  }
  return total([...given.values()].map((amount) => money(scenario, most(amount, ZERO))));
}

/** Each second adds its share of the highest minimum in force, and the highest of all says which fees count. */
function trueUpOf(scenario: Scenario, period: Period, usageFee: Q, lines: Lines, dated: readonly Fee[]): Q {
  const minimums = held(scenario, 'minimum')
    .filter(({ term }) => shared(term, period))
    .sort((a, b) => ascending(q(b.amount), q(a.amount)));
  if (!minimums.length) return ZERO;
  const shares = slices(period, minimums).map((slice) =>
    q(inForce(minimums, slice.start)[0]?.amount ?? 0).times(shareOf(period, slice)),
  );
  const counted = (key: string) => minimums[0]?.counts?.includes(key.split(' ')[0] ?? '');
  const fees = [
    ...[...lines].filter(([key]) => /^(commitment_fee|plan_fee|adjustment)/.test(key)),
    ...dated.flatMap(({ key, usedUpIn }) => (usedUpIn ? [[key, usedUpIn(period)] as const] : [])),
  ].flatMap(([key, amount]) => (counted(key) ? amount : []));
  return most(
    ZERO,
    money(scenario, total(shares))
      .minus(usageFee)
      .minus(money(scenario, total(fees))),
  );
}

/** A true-up arises evenly over the seconds in which some minimum is in force. */
function trueUpBefore(scenario: Scenario, period: Period, trueUp: Q, time: number): Q {
  if (!trueUp.n) return ZERO;
  const minimums = held(scenario, 'minimum');
  const covered = slices(period, minimums).filter(({ start }) => inForce(minimums, start).length);
  const seconds = (end: number) => total(covered.map((slice) => q(shared(slice, { start: 0, end }))));
  return money(scenario, trueUp.times(seconds(time)).over(seconds(period.end)));
}

/** On what the fee grew by during its terms. */
function surchargeOf(scenario: Scenario, period: Period, upTo: number, feeAt: (time: number) => Q): Q {
  const current = held(scenario, 'surcharge').filter(({ term }) => shared(term, period));
  const grown = growthOf(period, current, feeAt);
  const amounts = [...groupBy(current, ({ name }) => name).values()].map((terms) => {
    const { steps, minimum = '0' } = terms[0] as Held<'surcharge'>;
    const fee = total(grown.filter(({ start }) => inForce(terms, start).length).map(({ amount }) => amount));
    const parts = inSteps(steps, ZERO, fee).map((part, index) => part.times(q(steps[index]?.percent ?? 0)));
    const share = upTo === period.end ? total(terms.map(({ term }) => shareOf(period, term))) : ZERO;
    return money(scenario, most(total(parts).over(HUNDRED), q(minimum).times(share)));
  });
  return total(amounts);
}

/** Volume tiers can make the fee fall, so a slice counts only a new high, and no more than the whole fee. */
function growthOf(span: Span, subscriptions: readonly { term: Span }[], feeAt: (time: number) => Q) {
  const parts = slices(span, subscriptions);
  const fees = parts.map(({ end }) => feeAt(end));
  const lasting = (count: number) =>
    least(
      fees.slice(0, count).reduce((a, b) => most(a, b), ZERO),
      fees.at(-1) ?? ZERO,
    );
  return parts.map(({ start }, index) => ({ start, amount: lasting(index + 1).minus(lasting(index)) }));
}

function creditOf(scenario: Scenario, span: Span, feeAt: (time: number) => Q, drawn: Drawn): Q {
  const credits = held(scenario, 'credit');
  let paid = ZERO;
  for (const { start, amount: grown } of growthOf(span, credits, feeAt)) {
    let open = grown;
    for (const { name, amount, term } of inForce(credits, start)) {
      const taken = draw(drawn, `${name} ${term.start}`, money(scenario, q(amount)), open);
      [open, paid] = [open.minus(taken), paid.plus(taken)];
    }
  }
  return paid;
}

/** What the credits in force at an instant have left. */
export const unspentCredit = (scenario: Scenario, drawn: Drawn, time: number): Q =>
  total(
    inForce(held(scenario, 'credit'), time).map(({ name, amount, term }) =>
      money(scenario, q(amount)).minus(drawn.get(`${name} ${term.start}`) ?? ZERO),
    ),
  );

/** The bill for `period` as far as `upTo`, after the periods before it drew `opening`. */
export function costOf({ scenario, usage, fees }: Facts, period: Period, opening: Drawn, upTo = period.end): Cost {
  const lines: Lines = new Map();
  const add = (key: string, amount: Q) => lines.set(key, amount.plus(lines.get(key) ?? ZERO));
  const whole = upTo === period.end;
  for (const { key, time, amount } of fees) if (period.start < time && time <= upTo) add(key, amount);
  for (const [key, amount] of accruedFees(scenario, period, upTo)) add(key, amount);
  for (const [key, amount] of whole ? periodFees(scenario, period) : []) add(key, amount);

  const drawn = new Map(opening);
  const uses = usesOf(scenario, usage, period, upTo);
  const meters = metersOf(scenario, period, uses, drawn);
  const known = new Map([[period.end, meters]]);
  const metersAt = (time: number) =>
    remembered(known, time, () => metersOf(scenario, period, uses, new Map(opening), time));
  const discounted = (end: number) =>
    feeOf(metersAt(end)).minus(discountOf(scenario, { start: period.start, end }, metersAt));
  const trueUp = whole ? trueUpOf(scenario, period, discounted(period.end), lines, fees) : ZERO;
  const feeAt = (time: number) => discounted(time).plus(trueUpBefore(scenario, period, trueUp, time));
  add('usage_fee', feeOf(meters));
  add('discount', discounted(period.end).minus(feeOf(meters)));
  add('true_up', trueUp);
  add('surcharge', surchargeOf(scenario, period, upTo, feeAt));
  add('credit', creditOf(scenario, period, feeAt, drawn).negated());
  add('tax', money(scenario, total([...lines.values()]).times(q(scenario.account.taxRate ?? 0))));
  return { period, lines, meters, total: total([...lines.values()]), drawn };
}
