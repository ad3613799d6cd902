// Fees. Licenses are walked one day at a time.
import { DAY, dateAt, dayStart, daysBetween, plusDays, plusMonths } from './clock.ts';
import { ofKind, once } from './paint.ts';
import { money } from './prices.ts';
import { HOUR, q, total, ZERO, type Q } from './rational.ts';
import {
  groupBy,
  shared,
  type EventOf,
  type License,
  type Period,
  type Scenario,
  type Span,
  type Subscription,
} from './scenario.ts';
import { closeOf, endOf, held, periodOf, planStretches, shareOf, termDates } from './terms.ts';

export interface Fee {
  /** The line's type and subscription. */
  key: string;
  time: number;
  amount: Q;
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

/** A fee pays up to the end of its cycle, or of the term if that comes first. */
function* licenseFees(license: Licensed, root: Licensed, closing: string): Generator<[string, string, Q]> {
  const length = CYCLE_MONTHS[root.cycle ?? 'monthly'];
  const stop = license.stop < root.stop ? license.stop : root.stop;
  let month = 0;
  for (let date = license.start; date < stop && date <= closing; date = plusDays(date, 1)) {
    while (plusMonths(root.start, month + 1) <= date) month++;
    const first = plusMonths(root.start, month - (month % length));
    const next = plusMonths(root.start, month - (month % length) + length);
    const days = daysBetween(date, next < stop ? next : stop);
    const perSeat = q(license.price).times(q(days).over(q(daysBetween(first, next))));
    const seats = date === closing ? ZERO : seatsOn(license, root, date);
    const added = seats.minus(seatsOn(license, root, plusDays(date, -1)));
    if (date === license.start) yield ['purchase_fee', date, seats.times(perSeat)];
    else if (date === first) yield ['cycle_fee', date, seats.times(perSeat)];
    else if (added.n) yield ['correction', plusMonths(root.start, month + 1), added.times(perSeat)];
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
    for (const [type, date, amount] of licenseFees(licensed(one), root, closing)) {
      yield { key: `${type} ${name}`, time: Math.min(dayStart(timeZone, date), end), amount };
    }
  }
}

function* termFees(scenario: Scenario): Generator<Fee> {
  const fee = ({ name, term }: { name: string; term: Span }, amount: Q, type = 'upfront_fee') => ({
    key: `${type} ${name}`,
    time: term.start,
    amount,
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
function chargeDate(scenario: Scenario, { time, arrival }: EventOf<'charge'>): number {
  let period = periodOf(scenario, time - 1);
  while (closeOf(scenario, period) < arrival) period = periodOf(scenario, period.end);
  return Math.max(time, period.start + 1);
}

/** Those of subscriptions, and the charges that had arrived by `knownAt`. */
export function datedFees(scenario: Scenario, knownAt: number): Fee[] {
  const charges = once(ofKind(scenario.events, 'charge'))
    .filter(({ arrival }) => arrival <= knownAt)
    .map((charge) => ({ key: 'adjustment', time: chargeDate(scenario, charge), amount: q(charge.amount) }));
  const fees = [...termFees(scenario), ...seatFees(scenario), ...charges];
  return fees.map((fee) => ({ ...fee, amount: money(scenario, fee.amount) }));
}

function* commitmentFees(scenario: Scenario, period: Period): Generator<[name: string, amount: Q]> {
  const hours = (term: Span) => q(shared(period, term)).over(HOUR);
  for (const { name, quantity, rate, billing, term } of held(scenario, 'commitment')) {
    if (billing !== 'upfront') yield [name, q(quantity).times(q(rate)).times(shareOf(period, term))];
  }
  for (const { name, count, rate, billing, per, term } of held(scenario, 'reservation')) {
    const length = per === 'month' ? shareOf(period, term) : hours(term);
    if (billing !== 'upfront') yield [name, q(count).times(q(rate)).times(length)];
  }
  for (const { name, hourly, term } of held(scenario, 'savings-plan')) yield [name, q(hourly).times(hours(term))];
}

/** The fees that come with a period's usage: one for each stretch of a plan, and one for each subscription. */
export function* periodFees(scenario: Scenario, period: Period): Generator<[key: string, amount: Q]> {
  for (const { plan, term } of planStretches(scenario)) {
    yield ['plan_fee', money(scenario, q(plan.fee ?? 0).times(shareOf(period, term)))];
  }
  for (const [name, terms] of groupBy([...commitmentFees(scenario, period)], ([one]) => one)) {
    yield [`commitment_fee ${name}`, money(scenario, total(terms.map(([, amount]) => amount)))];
  }
}
