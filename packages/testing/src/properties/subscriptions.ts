// Random subscriptions.
import fc from 'fast-check';
import { plusDays, plusMonths } from '../model/clock.ts';
import type { Subscription } from '../model/scenario.ts';
import {
  SKUS,
  TIMED,
  array,
  integer,
  maybe,
  money,
  oneOf,
  price,
  quantity,
  record,
  size,
  tuple,
  upTo,
  type Stage,
} from './stages.ts';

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

function licenses(stage: Stage) {
  const cycles = oneOf('monthly', 'monthly', 'quarterly', 'semiannual', 'annual');
  return tuple(stage.date, upTo(40), cycles).chain(([start, days, cycle]) =>
    record(
      { seats: license(start, { cycle }), extra: license(plusDays(start, days), { parent: 'seats' }) },
      { requiredKeys: ['seats'] },
    ),
  );
}

const COUNTED_FEES = [
  'commitment_fee',
  'plan_fee',
  'upfront_fee',
  'one_time_fee',
  'purchase_fee',
  'cycle_fee',
  'correction',
];

function others(stage: Stage) {
  const renewal = maybe(record({ renew: oneOf(true), months: maybe(oneOf(1, 2)) }));
  const term = tuple(stage.date, oneOf(1, 1, 2, 12), renewal).map(([start, months, again]) => {
    return { start, months, renew: again?.renew, renewUntil: again?.months && plusMonths(start, again.months) };
  });
  const of = (type: string, fields: object) =>
    tuple(term, record(fields)).map(([when, rest]) => ({ type, ...when, ...rest }));
  const [timed, any, billing] = [stage.among(TIMED), stage.among(SKUS), oneOf('upfront', 'monthly')];
  const percent = oneOf('7', '60', '82.5');
  const counts = maybe(fc.subarray(COUNTED_FEES, { minLength: 1 }));
  const rates = Object.fromEntries(stage.flat.map((sku) => [sku, oneOf('0.05', '0.7', '30')]));
  const savings = of('savings-plan', { hourly: size, rates: record(rates, { requiredKeys: stage.flat.slice(0, 2) }) });
  const kinds: fc.Arbitrary<object>[] = [
    of('pool', { sku: timed, count: size, fee: money }),
    of('reservation', { sku: timed, count: size, rate: price, billing: maybe(billing), per: maybe(oneOf('month')) }),
    of('pack', { sku: any, quantity: size, fee: money }),
    of('commitment', { sku: any, quantity: size, rate: price, overageRate: maybe(price), billing }),
    of('commitment', { sku: any, quantity: size, rate: price, billing }),
    of('minimum', { amount: money, counts }),
    of('credit', { amount: money }),
    record({ type: oneOf('one-time'), start: stage.date, price }),
    ...(stage.flat.length ? [savings, savings, savings, savings] : []),
    of('discount', { percent, skus: maybe(any.map((sku) => [sku])) }),
    of('surcharge', { steps: tuple(record({ upTo: money, percent }), record({ percent })), minimum: maybe(money) }),
  ];
  return fc.oneof(...(stage.closeUp?.themes.flatMap((theme) => kinds[theme % kinds.length] ?? []) ?? kinds));
}

export function subscriptions(stage: Stage): fc.Arbitrary<Record<string, Subscription>> {
  const licensed = stage.closeUp ? fc.constant({}) : maybe(licenses(stage));
  return tuple(array(others(stage), { maxLength: stage.closeUp ? 3 : 7 }), licensed).map(([drawn, seats]) => ({
    ...Object.fromEntries(drawn.map((one, index) => [`s${index}`, one])),
    ...seats,
  })) as fc.Arbitrary<Record<string, Subscription>>;
}
