// Random catalogs and accounts.
import fc from 'fast-check';
import { DAY, dayStart, instant } from '../model/clock.ts';
import type { Account, Catalog, PriceList, Pricing, Rate } from '../model/scenario.ts';
import { SKUS, TIMED, array, maybe, money, oneOf, price, quantity, record, size, tuple, type Stage } from './stages.ts';
import { subscriptions } from './subscriptions.ts';

const tiers = record({
  mode: oneOf('graduated' as const, 'volume' as const),
  steps: tuple(
    oneOf('0.01', '1', '2'),
    oneOf('7', '40'),
    array(record({ price, fee: maybe(money) }), { minLength: 3, maxLength: 3 }),
  ).map(([first, second, steps]) => steps.map((step, index) => ({ ...step, upTo: [first, second][index] }))),
});

function pricing(stage: Stage, sku: string): fc.Arbitrary<Pricing> {
  const model = fc.oneof(record({ price }), record({ tiers }), record({ package: record({ size: quantity, price }) }));
  return tuple(stage.flat.includes(sku) ? record({ price }) : model, maybe(price)).map(
    ([one, stopped]) => ({ ...one, stoppedPrice: TIMED.includes(sku) ? stopped : undefined }) as Pricing,
  );
}

const WHERES: Rate['where'][] = [
  { zone: 'east' },
  { zone: ['east', 'west'] },
  { zone: 'west', team: 'red' },
  { team: 'red' },
];

/** Up to two times, in order. */
const moments = (stage: Stage) => fc.uniqueArray(stage.time, { maxLength: 2 }).map((all) => all.sort((a, b) => a - b));

function priceList(stage: Stage, sku: string): fc.Arbitrary<PriceList> {
  if (stage.closeUp && sku !== stage.closeUp.sku) return record({ price });
  const plain = pricing(stage, sku);
  const rates = tuple(fc.shuffledSubarray(WHERES, { minLength: 1, maxLength: 3 }), plain, plain, plain).map(
    ([wheres, ...prices]) => wheres.map((where, index) => ({ where, ...prices[index] })),
  );
  const one = fc.oneof(
    plain,
    tuple(maybe(plain, 5), rates).map(([base, all]) => ({ ...base, rates: all })),
  );
  return tuple(maybe(one, 10), moments(stage), one, one).map(([first, times, ...later]) => ({
    ...(first ?? (times.length ? {} : later[0])),
    changes: times.map((time, index) => ({ ...later[index], from: instant(time) })),
  }));
}

function priceLists(stage: Stage, until?: fc.Arbitrary<string | undefined>): fc.Arbitrary<Record<string, PriceList>> {
  const entry = stage
    .among(SKUS)
    .chain((sku) =>
      tuple(priceList(stage, sku), until ?? fc.constant(undefined)).map(([list, end]) => [
        sku,
        { ...list, until: end },
      ]),
    );
  return array(entry, { maxLength: stage.closeUp ? 1 : 3 }).map(Object.fromEntries);
}

export function catalogs(stage: Stage): fc.Arbitrary<Catalog> {
  const sku = (name: string, measure: string, extra = {}) =>
    tuple(priceList(stage, name), record(extra)).map(([list, more]) => ({
      measure,
      dimensions: ['zone', 'team'],
      ...list,
      ...more,
    }));
  const timed = {
    per: oneOf('hour', 'hour', 'month'),
    roundUp: maybe(oneOf('hour')),
    minimumSeconds: maybe(oneOf(5, 60, 3000)),
  };
  const each = maybe(oneOf<object>({ step: '2' }, { min: '5', step: '0.3' }, { min: '0.5', max: '30' }));
  const plan = {
    fee: maybe(money),
    includes: maybe(record(Object.fromEntries(SKUS.map((name) => [name, size])), { requiredKeys: [] })),
    prices: priceLists(stage),
  };
  return record({
    currency: oneOf('USD', 'USD', 'JPY', 'KWD'),
    settleDelaySeconds: oneOf(300, 0, 4500),
    closeDelaySeconds: oneOf(3600, 0, 2 * DAY),
    acceptLateDays: oneOf(90, 90, 20, 2),
    skus: record({
      vm: sku('vm', 'time', timed),
      disk: sku('disk', 'time', timed),
      calls: sku('calls', 'sum', { each }),
      jobs: sku('jobs', 'duration', { each, per: oneOf('second', 'minute', 'hour') }),
      net: sku('net', 'percentile', { percentile: oneOf(95, 99, 100), sampleSeconds: oneOf(300, DAY, DAY) }),
      peak: sku('peak', 'max'),
      users: sku('users', 'unique'),
    }),
    plans: record({ basic: record(plan), pro: record(plan), partner: record({ ...plan, currency: oneOf('EUR') }) }),
  }) as fc.Arbitrary<Catalog>;
}

/** An account cannot change its currency, so one on the plan in euros stays there. */
function plans(stage: Stage) {
  const name = oneOf('basic', 'pro', null);
  const changes = tuple(moments(stage), name, name).map(([times, ...names]) =>
    times.map((time, index) => ({ from: instant(time), plan: names[index] })),
  );
  const changing = record({ plan: maybe(oneOf('basic', 'pro')), changes: changes });
  return fc.oneof(changing, changing, record({ plan: oneOf('partner') }));
}

export function accounts(stage: Stage): fc.Arbitrary<Account> {
  const isOpen = (date: string) => dayStart(stage.timeZone, date) > stage.start;
  const account = record({
    timeZone: fc.constant(stage.timeZone),
    billingDay: fc.constant(stage.billingDay),
    payment: oneOf('invoice', 'balance'),
    dueDays: oneOf(0, 3, 10, 30),
    graceDays: oneOf(1, 15),
    retentionDays: oneOf(0, 2, 15),
    start: maybe(oneOf(stage.start, stage.start - 9 * DAY).map((time) => instant(time))),
    end: fc.oneof(
      fc.constant(undefined),
      fc.constant(undefined),
      fc.constant(undefined),
      stage.date.filter(isOpen),
      stage.time.map(instant),
    ),
    pricesAsOf: maybe(stage.date),
    taxRate: maybe(oneOf('0.09', '0.255')),
    prices: priceLists(stage, maybe(stage.time.map(instant))),
    subscriptions: subscriptions(stage),
  });
  return tuple(account, plans(stage)).map(([one, plan]) => ({ ...one, ...plan }) as Account);
}
