// What one period should cost.
import type { Fee } from './fees.ts';
import { draw, held, meter, shareOf, type Drawn, type Meter } from './meter.ts';
import type { Usage } from './paint.ts';
import { money } from './prices.ts';
import { least, most, q, total, ZERO, type Q } from './rational.ts';
import { shared, within, type Scenario, type Span } from './scenario.ts';
import { HOUR, usesOf } from './uses.ts';

export interface Cost {
  /** By type, and by subscription where a line has one. */
  lines: Map<string, Q>;
  meters: Map<string, Meter>;
  total: Q;
  /** What has been drawn from packs and credits by its end. */
  drawn: Drawn;
}

export interface Facts {
  scenario: Scenario;
  usage: Usage;
  fees: readonly Fee[];
}

function metersOf(
  { scenario, usage }: Facts,
  period: Span,
  upTo: number,
  drawn: Drawn,
  before = upTo,
): Map<string, Meter> {
  const meterOf = (sku: string) =>
    meter(
      scenario,
      sku,
      period,
      usesOf(scenario, usage, sku, { start: period.start, end: upTo }).filter(({ time }) => time < before),
      drawn,
    );
  return new Map(Object.keys(scenario.catalog.skus).map((sku) => [sku, meterOf(sku)]));
}

const feeOf = (meters: Map<string, Meter>) => total([...meters.values()].map(({ amount }) => amount));

/** Cuts a span wherever one of the terms starts or ends. */
function slices(span: Span, subscriptions: readonly { term: Span }[]): Span[] {
  const edges = subscriptions.flatMap(({ term }) => [term.start, term.end]).filter((time) => within(time, span));
  const starts = [...new Set([span.start, ...edges])].sort((a, b) => a - b);
  return starts.map((start, index) => ({ start, end: starts[index + 1] ?? span.end }));
}

function minimumOf(scenario: Scenario, period: Span): Q {
  const minimums = held(scenario, 'minimum');
  const shares = slices(period, minimums).map((slice) => {
    const inForce = minimums.filter(({ term }) => within(slice.start, term)).map(({ amount }) => q(amount));
    return inForce.reduce(most, ZERO).times(shareOf(period, slice));
  });
  return money(scenario, total(shares));
}

/** Volume tiers can make the fee fall, so a slice counts only a new high, and no more than the whole fee. */
function creditOf(scenario: Scenario, span: Span, feeAt: (time: number) => Q, drawn: Drawn): Q {
  const credits = held(scenario, 'credit');
  const parts = slices(span, credits);
  const fees = parts.map(({ end }) => feeAt(end));
  let [before, paid] = [ZERO, ZERO];
  for (const [index, { start }] of parts.entries()) {
    const lasting = least(fees.slice(0, index + 1).reduce(most), fees.at(-1) ?? ZERO);
    let open = lasting.minus(before);
    for (const { name, amount } of credits.filter(({ term }) => within(start, term))) {
      const taken = draw(drawn, name, money(scenario, q(amount)), open);
      [open, paid] = [open.minus(taken), paid.plus(taken)];
    }
    before = lasting;
  }
  return paid;
}

function* periodFees(scenario: Scenario, period: Span): Generator<[string, Q]> {
  for (const { name, quantity, rate, billing, term } of held(scenario, 'commitment')) {
    if (billing === 'monthly') yield [name, q(quantity).times(q(rate)).times(shareOf(period, term))];
  }
  for (const { name, count, rate, term } of held(scenario, 'reservation')) {
    yield [
      name,
      q(count)
        .times(q(rate))
        .times(q(shared(period, term)).over(HOUR)),
    ];
  }
}

/** The bill for `period` as far as `upTo`, after the periods before it drew `opening`. */
export function costOf(facts: Facts, period: Span, opening: Drawn, upTo = period.end): Cost {
  const { scenario } = facts;
  const drawn = new Map(opening);
  const lines = new Map<string, Q>();
  const add = (key: string, amount: Q) => lines.set(key, amount.plus(lines.get(key) ?? ZERO));
  const meters = metersOf(facts, period, upTo, drawn);
  const usageFee = feeOf(meters);
  const raised = upTo === period.end ? most(usageFee, minimumOf(scenario, period)) : usageFee;
  const feeAt = (time: number) =>
    time === upTo ? raised : feeOf(metersOf(facts, period, upTo, new Map(opening), time));
  add('usage_fee', usageFee);
  add('true_up', raised.minus(usageFee));
  add('credit', ZERO.minus(creditOf(scenario, { start: period.start, end: upTo }, feeAt, drawn)));
  for (const { key, time, amount } of facts.fees) if (period.start < time && time <= upTo) add(key, amount);
  if (upTo === period.end) {
    for (const [name, amount] of periodFees(scenario, period)) add(`commitment_fee ${name}`, money(scenario, amount));
  }
  add('tax', money(scenario, total([...lines.values()]).times(q(scenario.account.taxRate ?? 0))));
  return { lines, meters, total: total([...lines.values()]), drawn };
}
