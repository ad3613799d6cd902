// Fees. Licenses are walked one day at a time.
import { DAY, dateAt, dayStart, daysBetween, plusDays, plusMonths } from './clock.ts';
import { money } from './prices.ts';
import { HOUR, q, total, ZERO, type Q } from './rational.ts';
import {
  groupBy,
  shared,
  within,
  type EventOf,
  type License,
  type Period,
  type Scenario,
  type Span,
  type Subscription,
} from './scenario.ts';
import { endOf, held, periodOf, planStretches, shareOf, termDates } from './terms.ts';

export interface Fee {
  /** The line's type and subscription. */
  key: string;
  time: number;
  /** Of a charge, whose date may lie before the period that bills it. */
  dated?: number;
  amount: Q;
  /** The time that it pays for in advance. */
  paysFor?: Span | undefined;
  /** Of a fee that is paid in advance: how much of it a minimum counts in a period. */
  usedUpIn?: (period: Period) => Q;
}

/** `stop` is the first day after its last term. */
type Licensed = Subscription & License & { stop: string };

const CYCLE_MONTHS = { monthly: 1, quarterly: 3, semiannual: 6, annual: 12 };

function isActive({ start, changes = [] }: Licensed, date: string): boolean {
  if (date < start) return false;
  return (changes.filter((change) => change.status && change.date <= date).at(-1)?.status ?? 'active') === 'active';
}

function seatsOn(license: Licensed, root: Licensed, date: string): Q {
  if (!isActive(license, date) || !isActive(root, date)) return ZERO;
  const change = license.changes?.filter((one) => one.quantity && one.date <= date).at(-1);
  return q(change?.quantity ?? license.quantity);
}

interface SeatFee {
  type: string;
  dated: string;
  amount: Q;
  monthly: Q;
  /** Its first day, and the day after its last. */
  covers: [string, string];
}

/** A fee pays up to the end of its cycle, or of the term if that comes first. */
function* licenseFees(license: Licensed, root: Licensed, closing: string): Generator<SeatFee> {
  const length = CYCLE_MONTHS[root.cycle ?? 'monthly'];
  const stop = license.stop < root.stop ? license.stop : root.stop;
  let month = 0;
  for (let date = license.start; date < stop && date <= closing; date = plusDays(date, 1)) {
    while (plusMonths(root.start, month + 1) <= date) month++;
    const first = plusMonths(root.start, month - (month % length));
    const next = plusMonths(root.start, month - (month % length) + length);
    const covers: SeatFee['covers'] = [date, next < stop ? next : stop];
    const days = daysBetween(...covers);
    const perSeat = q(license.price).times(q(days).over(q(daysBetween(first, next))));
    const seats = date === closing ? ZERO : seatsOn(license, root, date);
    const added = seats.minus(seatsOn(license, root, plusDays(date, -1)));
    const fee = (type: string, dated: string, count: Q): SeatFee => {
      return {
        type,
        dated,
        covers,
        amount: count.times(perSeat),
        monthly: count.times(q(license.price)).over(q(length)),
      };
    };
    if (date === license.start) yield fee('purchase_fee', date, seats);
    else if (date === first) yield fee('cycle_fee', date, seats);
    else if (added.n) yield fee('correction', plusMonths(root.start, month + 1), added);
  }
}

/** The account's end cancels a license from the first day that is wholly after it. */
function* seatFees(scenario: Scenario): Generator<Fee> {
  const { timeZone, subscriptions } = scenario.account;
  const end = Math.min(endOf(scenario), scenario.until + 40 * DAY);
  const closing = plusDays(dateAt(timeZone, end - 1), 1);
  const licensed = (one: Subscription) =>
    ({ ...one, stop: termDates(scenario, one).at(-1)?.[1] ?? '9999' }) as Licensed;
  for (const [name, one] of Object.entries(subscriptions)) {
    if (one.type !== 'license' || one.start >= closing) continue;
    const root = licensed(subscriptions[one.parent ?? name] ?? one);
    for (const { type, dated, amount, monthly, covers } of licenseFees(licensed(one), root, closing)) {
      const paysFor = { start: dayStart(timeZone, covers[0]), end: dayStart(timeZone, covers[1]) };
      const usedUpIn = (period: Period) => monthly.times(shareOf(period, paysFor));
      yield { key: `${type} ${name}`, time: Math.min(dayStart(timeZone, dated), end), amount, paysFor, usedUpIn };
    }
  }
}

function* termFees(scenario: Scenario): Generator<Fee> {
  const fee = (
    { name, term, bought, months }: { name: string; term: Span; bought: Span; months?: number },
    amount: Q,
    type = 'upfront_fee',
  ) => ({
    key: `${type} ${name}`,
    time: term.start,
    amount,
    paysFor: months ? bought : undefined,
    usedUpIn(period: Period) {
      if (months) return amount.over(q(months)).times(shareOf(period, term));
      return within(term.start, period) ? amount : ZERO;
    },
  });
  for (const one of [...held(scenario, 'pool'), ...held(scenario, 'pack')]) yield fee(one, q(one.fee));
  for (const one of held(scenario, 'one-time')) yield fee(one, q(one.price), 'one_time_fee');
  for (const one of [...held(scenario, 'commitment'), ...held(scenario, 'reservation')]) {
    if (one.billing !== 'upfront') continue;
    const hourly = one.type === 'reservation' && one.per !== 'month';
    const length = hourly ? q(one.bought.end - one.bought.start).over(HOUR) : q(one.months ?? 0);
    const quantity = q(one.type === 'reservation' ? one.count : one.quantity);
    yield fee(one, quantity.times(q(one.rate)).times(length));
  }
}

/** A charge is on the first invoice still to come whose period ends on or after its date. */
export function chargeFee(scenario: Scenario, { time, amount }: EventOf<'charge'>, closedThrough: number): Fee {
  const { start } = periodOf(scenario, Math.max(time - 1, closedThrough));
  return { key: 'adjustment', time: Math.max(time, start + 1), dated: time, amount: money(scenario, q(amount)) };
}

export const subscriptionFees = (scenario: Scenario): Fee[] =>
  [...termFees(scenario), ...seatFees(scenario)].map((fee) => ({ ...fee, amount: money(scenario, fee.amount) }));

type NamedAmount = [name: string, amount: Q];

function* commitmentFees(scenario: Scenario, period: Period): Generator<NamedAmount> {
  for (const { name, quantity, rate, billing, term } of held(scenario, 'commitment')) {
    if (billing !== 'upfront') yield [name, q(quantity).times(q(rate)).times(shareOf(period, term))];
  }
}

function* hourlyFees(scenario: Scenario, period: Period): Generator<NamedAmount> {
  const hours = (term: Span) => q(shared(period, term)).over(HOUR);
  for (const { name, count, rate, billing, per, term } of held(scenario, 'reservation')) {
    const length = per === 'month' ? shareOf(period, term) : hours(term);
    if (billing !== 'upfront') yield [name, q(count).times(q(rate)).times(length)];
  }
  for (const { name, hourly, term } of held(scenario, 'savings-plan')) yield [name, q(hourly).times(hours(term))];
}

const oneForEach = (scenario: Scenario, fees: Iterable<NamedAmount>) =>
  [...groupBy([...fees], ([name]) => name)].map(([name, terms]): NamedAmount => [
    `commitment_fee ${name}`,
    money(scenario, total(terms.map(([, amount]) => amount))),
  ]);

/** What savings plans and reservations have cost in a period by `upTo`. */
export const accruedFees = (scenario: Scenario, period: Period, upTo: number): NamedAmount[] =>
  oneForEach(scenario, hourlyFees(scenario, { ...period, end: upTo }));

/** The fees that come only with a period's end: one for each stretch of a plan, and one for each commitment. */
export function* periodFees(scenario: Scenario, period: Period): Generator<NamedAmount> {
  for (const { plan, term } of planStretches(scenario)) {
    yield ['plan_fee', money(scenario, q(plan.fee ?? 0).times(shareOf(period, term)))];
  }
  yield* oneForEach(scenario, commitmentFees(scenario, period));
}
