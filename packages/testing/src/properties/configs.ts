// Random configurations. Usage gathers around the instants where something else changes, since that is where faults are.
import fc from 'fast-check';
import { DAY, dateAt, dayStart, instant, periodAt, plusDays, plusMonths } from '../model/clock.ts';
import type { Account, Catalog, PriceList, Pricing, Subscription } from '../model/scenario.ts';

export const { constantFrom: oneOf, integer, record, array, tuple } = fc;
export const maybe = <Value>(value: fc.Arbitrary<Value>, freq = 2) => fc.option(value, { nil: undefined, freq });
export const upTo = (max: number) => integer({ min: 0, max });

/** Each with the day of a clock change, if it has any. */
export const ZONES: [timeZone: string, day: string][] = [
  ['UTC', '2026-02-28'],
  ['Asia/Shanghai', '2028-02-29'],
  ['Asia/Kathmandu', '2026-01-31'],
  ['America/New_York', '2026-03-08'],
  ['America/New_York', '2026-11-01'],
  ['Australia/Lord_Howe', '2026-04-05'],
  ['Australia/Lord_Howe', '2026-10-04'],
  ['America/Asuncion', '2023-10-01'],
  ['America/Havana', '2026-11-01'],
  ['America/Santiago', '2026-04-05'],
  ['America/St_Johns', '2026-03-08'],
  ['Pacific/Kiritimati', '2026-12-31'],
];

const TIMED = ['vm', 'disk'];
export const COUNTED = ['calls', 'peak', 'users'];
const price = oneOf('0', '0.0000001234', '0.07', '1', '3.335', '36', '1234.5');
export const quantity = oneOf('1', '2', '0.25', '7', '33.3', '1000');
export const money = oneOf('1', '10', '75', '400', '30000');

const tiers = record({
  mode: oneOf('graduated' as const, 'volume' as const),
  steps: tuple(
    oneOf('0.01', '1', '2'),
    oneOf('7', '40'),
    array(record({ price, fee: maybe(money) }), { minLength: 3, maxLength: 3 }),
  ).map(([first, second, steps]) => steps.map((step, index) => ({ ...step, upTo: [first, second][index] }))),
});

function pricing(timed: boolean): fc.Arbitrary<Pricing> {
  const model = fc.oneof(
    record({ price }),
    record({ price }),
    record({ tiers }),
    record({ package: record({ size: quantity, price }) }),
  );
  return tuple(model, maybe(price)).map(
    ([one, stopped]) => ({ ...one, stoppedPrice: timed ? stopped : undefined }) as Pricing,
  );
}

/** What a scenario's configuration and events are drawn from. */
export interface Stage {
  timeZone: string;
  billingDay: number;
  grainSeconds: number;
  start: number;
  date: fc.Arbitrary<string>;
  time: fc.Arbitrary<number>;
}

export const stages: fc.Arbitrary<Stage> = record({
  zone: oneOf<[string, string]>(...ZONES),
  billingDay: fc.oneof(oneOf(1, 31, 30, 29), integer({ min: 1, max: 31 })),
  grainSeconds: oneOf(1, 1, 60, 900),
  days: array(integer({ min: -25, max: 35 }), { minLength: 2, maxLength: 2 }),
}).map(({ zone, billingDay, grainSeconds, days }) => {
  const [timeZone, day] = [zone[0], zone[1]];
  const { start, end } = periodAt({ timeZone, billingDay }, dayStart(timeZone, day));
  const dates = [day, dateAt(timeZone, start), dateAt(timeZone, end), ...days.map((offset) => plusDays(day, offset))];
  const anchors = [
    ...dates.map((date) => dayStart(timeZone, date)),
    ...[1, 2, 2.5].map((hours) => dayStart(timeZone, day) + hours * 3600),
  ];
  const time = tuple(oneOf(...anchors), integer({ min: -60, max: 60 })).map(
    ([at, grains]) => at + grains * grainSeconds,
  );
  const date = tuple(oneOf(...dates), oneOf(0, 0, 0, -1)).map(([one, months]) => plusMonths(one, months));
  return { timeZone, billingDay, grainSeconds, start: dayStart(timeZone, plusDays(day, -33)), date, time };
});

function priceList(stage: Stage, sku: string): fc.Arbitrary<PriceList> {
  const one = pricing(TIMED.includes(sku));
  const froms = fc.uniqueArray(stage.time, { maxLength: 2 }).map((times) => times.sort((a, b) => a - b));
  return tuple(maybe(one, 10), froms, one, one).map(([first, times, ...later]) => ({
    ...(first ?? (times.length ? {} : later[0])),
    changes: times.map((time, index) => ({ ...later[index], from: instant(time) })),
  }));
}

function priceLists(stage: Stage, until?: fc.Arbitrary<string | undefined>): fc.Arbitrary<Record<string, PriceList>> {
  const entry = oneOf(...TIMED, ...COUNTED).chain((sku) =>
    tuple(priceList(stage, sku), until ?? fc.constant(undefined)).map(([list, end]) => [sku, { ...list, until: end }]),
  );
  return array(entry, { maxLength: 3 }).map(Object.fromEntries);
}

export function catalogs(stage: Stage): fc.Arbitrary<Catalog> {
  const sku = (name: string, measure: string, extra = {}) =>
    tuple(priceList(stage, name), record(extra)).map(([list, more]) => ({ measure, ...list, ...more }));
  const timed = { per: oneOf('hour', 'hour', 'month'), roundUp: maybe(oneOf('hour')) };
  return record({
    currency: oneOf('USD', 'USD', 'JPY', 'KWD'),
    settleDelaySeconds: oneOf(300, 0, 4500),
    closeDelaySeconds: oneOf(3600, 0, 2 * DAY),
    acceptLateDays: oneOf(90, 90, 20, 2),
    skus: record({
      vm: sku('vm', 'time', timed),
      disk: sku('disk', 'time', timed),
      calls: sku('calls', 'sum'),
      peak: sku('peak', 'max'),
      users: sku('users', 'unique'),
    }),
    plans: record({ partner: record({ currency: maybe(oneOf('EUR')), prices: priceLists(stage) }) }),
  }) as fc.Arbitrary<Catalog>;
}

function seatChanges(start: string) {
  const change = fc.oneof(
    record({ quantity }),
    record({ status: oneOf('suspended', 'active') }),
    record({ status: oneOf('cancelled') }),
  );
  return fc
    .uniqueArray(tuple(integer({ min: 1, max: 70 }), change), { maxLength: 3, selector: ([days]) => days })
    .map((drawn) => {
      const changes = drawn.sort(([a], [b]) => a - b).map(([days, one]) => ({ date: plusDays(start, days), ...one }));
      const cancelled = changes.findIndex((one) => 'status' in one && one.status === 'cancelled');
      return cancelled < 0 ? changes : changes.slice(0, cancelled + 1);
    });
}

function license(start: string, more: object) {
  const fixed = { type: 'license', start, ...more };
  const term = fc.oneof(record({ changes: seatChanges(start) }), record({ months: oneOf(1, 2) }));
  return tuple(record({ price, quantity }), term).map(([seats, rest]) => {
    const annual = 'months' in rest && !('cycle' in more && more.cycle === 'monthly') ? { months: 12 } : {};
    return { ...fixed, ...seats, ...rest, ...annual };
  });
}

export function subscriptions(stage: Stage): fc.Arbitrary<Record<string, Subscription>> {
  const term = { start: stage.date, months: oneOf(1, 1, 2, 12) };
  const of = (type: string, fields: object) => record({ type: fc.constant(type), ...term, ...fields });
  const [timed, any] = [oneOf('vm', 'vm', 'disk'), oneOf('vm', ...TIMED, ...COUNTED)];
  const size = oneOf('0.001', '0.02', '1', '5', '50');
  const one = fc.oneof(
    of('pool', { sku: timed, count: size, fee: money }),
    of('reservation', { sku: timed, count: size, rate: price }),
    of('pack', { sku: any, quantity: size, fee: money }),
    of('commitment', {
      sku: any,
      quantity: size,
      rate: price,
      overageRate: maybe(price),
      billing: oneOf('upfront', 'monthly'),
    }),
    of('minimum', { amount: money }),
    of('credit', { amount: money }),
    of('one-time', { price, months: fc.constant(undefined) }),
  );
  const licenses = tuple(stage.date, upTo(40), oneOf('monthly', 'annual')).chain(([start, days, cycle]) =>
    record(
      { seats: license(start, { cycle }), extra: license(plusDays(start, days), { parent: 'seats' }) },
      { requiredKeys: ['seats'] },
    ),
  );
  return tuple(array(one, { maxLength: 6 }), maybe(licenses)).map(([others, seats]) => ({
    ...Object.fromEntries(others.map((other, index) => [`s${index}`, other])),
    ...seats,
  })) as fc.Arbitrary<Record<string, Subscription>>;
}

export function accounts(stage: Stage): fc.Arbitrary<Account> {
  return record({
    timeZone: fc.constant(stage.timeZone),
    billingDay: fc.constant(stage.billingDay),
    payment: oneOf('invoice', 'balance'),
    dueDays: oneOf(3, 10, 30),
    graceDays: oneOf(1, 15),
    retentionDays: oneOf(0, 2, 15),
    plan: maybe(oneOf('partner')),
    pricesAsOf: maybe(stage.date),
    taxRate: maybe(oneOf('0.09', '0.255')),
    prices: priceLists(stage, maybe(stage.time.map(instant))),
    subscriptions: subscriptions(stage),
  }) as fc.Arbitrary<Account>;
}
