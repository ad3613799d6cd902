// Dated fees. Licenses are walked one day at a time.
import { dayStart, daysBetween, instant, plusDays, plusMonths } from './clock.ts';
import { held } from './meter.ts';
import { money } from './prices.ts';
import { q, ZERO, type Q } from './rational.ts';
import type { License, Scenario, Subscription } from './scenario.ts';

export interface Fee {
  /** The line's type and subscription. */
  key: string;
  time: number;
  amount: Q;
}

type Licensed = Subscription & License;
type Dated = [type: string, date: string, amount: Q];

function isActive({ start, months, changes = [] }: Licensed, date: string): boolean {
  if (date < start || (months && date >= plusMonths(start, months))) return false;
  return (changes.filter((change) => change.status && change.date <= date).at(-1)?.status ?? 'active') === 'active';
}

function seatsOn(license: Licensed, root: Licensed, date: string): Q {
  if (!isActive(license, date) || !isActive(root, date)) return ZERO;
  const change = license.changes?.filter((one) => one.quantity && one.date <= date).at(-1);
  return q(change?.quantity ?? license.quantity);
}

function* licenseFees(license: Licensed, root: Licensed, lastDate: string): Generator<Dated> {
  const length = root.cycle === 'annual' ? 12 : 1;
  let month = 0;
  for (let date = license.start; date <= lastDate; date = plusDays(date, 1)) {
    while (plusMonths(root.start, month + 1) <= date) month++;
    const first = plusMonths(root.start, month - (month % length));
    const next = plusMonths(root.start, month - (month % length) + length);
    const perSeat = q(license.price).times(q(daysBetween(date, next)).over(q(daysBetween(first, next))));
    const seats = seatsOn(license, root, date);
    const added = seats.minus(seatsOn(license, root, plusDays(date, -1)));
    if (date === license.start) yield ['purchase_fee', date, seats.times(perSeat)];
    else if (date === first) yield ['cycle_fee', date, seats.times(perSeat)];
    else if (added.n) yield ['correction', plusMonths(root.start, month + 1), added.times(perSeat)];
  }
}

function feesOf(scenario: Scenario, one: Subscription): Iterable<Dated> {
  if (one.type === 'pool' || one.type === 'pack') return [['upfront_fee', one.start, q(one.fee)]];
  if (one.type === 'one-time') return [['one_time_fee', one.start, q(one.price)]];
  if (one.type === 'commitment' && one.billing === 'upfront') {
    return [
      [
        'upfront_fee',
        one.start,
        q(one.quantity)
          .times(q(one.rate))
          .times(q(one.months ?? 0)),
      ],
    ];
  }
  if (one.type !== 'license') return [];
  const root = held(scenario, 'license').find(({ name }) => name === one.parent) ?? one;
  return licenseFees(one, root, plusDays(instant(scenario.until).slice(0, 10), 40));
}

export function datedFees(scenario: Scenario): Fee[] {
  return Object.entries(scenario.account.subscriptions).flatMap(([name, one]) =>
    [...feesOf(scenario, one)].map(([type, date, amount]) => ({
      key: `${type} ${name}`,
      time: dayStart(scenario.account.timeZone, date),
      amount: money(scenario, amount),
    })),
  );
}
