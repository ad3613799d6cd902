import fc from 'fast-check';
import { at, billed, event, type Billed } from './test-support.ts';

const steps = [{ upTo: 7, price: '0.37' }, { upTo: 60, price: '0.211', fee: '1.5' }, { price: '0.0903' }];
const changes = [{ from: '2026-01-11T07:20:00Z', price: '0.7123457' }];
const pricing = fc.constantFrom<object>(
  { price: '0.333331' },
  { price: '1.07', changes },
  { tiers: { mode: 'graduated', steps } },
  { tiers: { mode: 'volume', steps }, changes },
  { package: { size: 7, price: '2' } },
  {
    price: '0.4',
    rates: [
      { where: { project: ['x', 'y'] }, tiers: { mode: 'graduated', steps } },
      { where: { project: 'x', zone: 'eu' }, price: '0.9' },
    ],
  },
  {},
);
const timing = fc.constantFrom<object>(
  {},
  { roundUp: 'hour' },
  { per: 'month' },
  { stoppedPrice: '0.013' },
  { minimumSeconds: 3000 },
  { roundUp: 'hour', stoppedPrice: '0.1' },
);

const term = { start: '2026-01-11', months: 2 };
const SUBSCRIPTIONS = Object.entries({
  pool: { type: 'pool', sku: 'vm', count: '0.02', fee: '9.99', ...term },
  hourly: { type: 'reservation', sku: 'ram', count: 1, rate: '0.11', ...term },
  deal: { type: 'commitment', sku: 'ram', quantity: 9, rate: '0.2', overageRate: '0.3', billing: 'monthly', ...term },
  pack: { type: 'pack', sku: 'calls', quantity: 11, ...term },
  least: { type: 'minimum', amount: '40', ...term },
  off: { type: 'discount', percent: '12.5', skus: ['vm', 'calls'], ...term },
  support: { type: 'surcharge', steps: [{ upTo: 20, percent: '10' }, { percent: '7' }], minimum: '3', ...term },
  renewed: { type: 'pack', sku: 'calls', quantity: 3, fee: '1.1', start: '2025-12-11', months: 1, renew: true },
  prepaid: { type: 'reservation', sku: 'vm', count: 1, rate: '30', per: 'month', billing: 'upfront', ...term },
  saver: { type: 'savings-plan', hourly: '0.05', rates: { jobs: '0.002' }, ...term },
  gift: { type: 'credit', amount: '25', ...term },
  seats: {
    type: 'license',
    price: '7',
    quantity: 3,
    start: '2026-01-05',
    changes: [{ date: '2026-01-20', quantity: 1 }],
  },
});

const plans = { pro: { fee: '31', includes: { calls: 5, peak: 1 } } };

const moment = (seconds: number) => new Date(Date.UTC(2026, 0, 10, 12, 0, seconds)).toISOString().slice(5, 19);
const use = fc.record({
  resource: fc.constantFrom('a', 'b', 'c'),
  sku: fc.constantFrom('vm', 'vm', 'ram', 'ram', 'calls', 'calls', 'peak', 'jobs', 'transit'),
  dimensions: fc.constantFrom(undefined, { project: 'x' }, { project: 'x', zone: 'eu' }, { project: 'z' }),
  reversed: fc.constantFrom(false, false, true),
  quantity: fc.constantFrom('0', '1', '2', '0.3333333333333', '17.5'),
  start: fc.noBias(fc.nat(100_000)),
  seconds: fc.noBias(fc.integer({ min: 1, max: 40_000 })),
  state: fc.constantFrom('running', 'running', 'stopped'),
  revision: fc.nat(1),
  arrives: fc.constantFrom(undefined, undefined, '01-25', '02-10', '03-10'),
});

type Use = typeof use extends fc.Arbitrary<infer Value> ? Value : never;

function eventOf({ sku, start, seconds, state, revision, arrives, reversed, ...rest }: Use) {
  const [time, data] = [at(moment(start)), { sku, ...rest }];
  const arrival = arrives && at(arrives);
  if (reversed && (sku === 'calls' || sku === 'jobs')) return event('usage.reversal', time, data, arrival);
  if (sku === 'calls' || sku === 'peak' || sku === 'transit') return event('usage.count', time, data, arrival);
  return event('usage.interval', time, { ...data, end: at(moment(start + seconds)), state, revision }, arrival);
}

const scenario = fc.record({
  prices: fc.tuple(pricing, pricing, pricing, pricing),
  timings: fc.tuple(timing, timing),
  timeZone: fc.constantFrom('UTC', 'Asia/Kathmandu', 'America/New_York'),
  taxRate: fc.constantFrom('0', '0.0825'),
  changes: fc.constantFrom([], [{ from: '2026-01-11', plan: 'pro' }]),
  end: fc.constantFrom(undefined, undefined, undefined, '2026-01-11T09:00:00Z', '2026-02-20'),
  subscriptions: fc.subarray(SUBSCRIPTIONS),
  review: fc.constantFrom<[string, string, object][]>(
    [],
    [
      ['invoice.held', '01-20', { reason: 'Looks high' }],
      ['invoice.approved', '03-11', {}],
    ],
    [['invoice.reissued', '03-11', { invoice: 1, reason: 'Mended' }]],
  ),
  uses: fc.array(use, { minLength: 10, maxLength: 20 }),
});

/** Three months of seeded accounts that mix every price model and subscription with late usage, holds and reissues. */
export async function* randomAccounts(accounts: number): AsyncGenerator<Billed> {
  for (const { prices, timings, uses, subscriptions, review, ...account } of fc.sample(scenario, {
    seed: 784,
    numRuns: accounts,
  })) {
    const sku = (measure: string, index: number, more?: object) => {
      const price = prices[index] ?? {};
      return {
        measure,
        dimensions: ['project', 'zone'],
        ...price,
        ...(Object.keys(price).length > 0 && timings[index]),
        ...more,
      };
    };
    const skus = {
      vm: sku('time', 0),
      ram: sku('time', 1),
      calls: sku('sum', 2),
      peak: sku('max', 3),
      transit: sku('percentile', 3, { percentile: '99.9', sampleSeconds: 3600 }),
      jobs: { measure: 'duration', per: 'minute', price: '0.0031', each: { min: 60, step: 6 } },
    };
    const events = [...uses.map(eventOf), ...review.map(([type, day, data]) => event(type, at(day), data))];
    yield billed(skus, { ...account, subscriptions: Object.fromEntries(subscriptions) }, events, '04-02', { plans });
  }
}
