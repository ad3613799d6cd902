import { secondsOf } from '@meterline/calendar';
import { readConfig } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { estimatePurchase, readEstimateItem } from './index.ts';
import { at, billed, count, interval } from './test-support.ts';

const skus = {
  vm: { measure: 'time', price: '1', changes: [{ from: '2026-03-11T07:20:00Z', price: '1.25' }] },
  gpu: { measure: 'time', price: '4', roundUp: 'hour' },
  disk: { measure: 'time', per: 'month', price: '0.08' },
  calls: { measure: 'sum', price: '0.01' },
  seats: { measure: 'max', price: '9', changes: [{ from: '2026-03-21', price: '12' }] },
};
const plans = { pro: { fee: '49', includes: { calls: 500 } } };
const term = { start: '2026-01-01', months: 12 };
const deal = {
  type: 'commitment',
  sku: 'vm',
  quantity: 1000,
  rate: '0.8',
  overageRate: '1.1',
  billing: 'monthly',
  ...term,
};

async function estimate(account: object, words: string, day: string) {
  const { accounts, ...catalog } = readConfig({ timeZone: 'UTC', skus, plans, accounts: { acme: account } });
  const purchase = { items: words.split(' ').map(readEstimateItem), at: secondsOf(at(day)) };
  return estimatePurchase({ catalog, account: accounts?.acme }, purchase);
}

test('a commitment is paid for, includes its quantity, and prices what is beyond that', async () => {
  expect(await estimate({ taxRate: '0.1', subscriptions: { deal } }, 'vm=2', '04-10')).toMatchObject({
    periodStart: at('04-01'),
    periodEnd: at('05-01'),
    items: [{ used: '1440', allowances: [{ subscription: 'deal', quantity: '1000' }], amount: '484.00' }],
    otherLines: [{ type: 'commitment_fee', subscription: 'deal', amount: '800.00' }],
    tax: '128.40',
    total: '1412.40',
  });
});

const SUBSCRIPTIONS = {
  deal,
  pool: { type: 'pool', sku: 'vm', count: 1, fee: '100', ...term },
  reserved: { type: 'reservation', sku: 'gpu', count: 1, rate: '2', ...term },
  saver: { type: 'savings-plan', hourly: '1.5', rates: { vm: '0.6', gpu: '3' }, start: '2026-02-10', months: 1 },
  pack: { type: 'pack', sku: 'calls', quantity: 1500, fee: '5', ...term },
  license: { type: 'license', price: '10', quantity: 3, start: '2026-01-15' },
  least: { type: 'minimum', amount: '9000', ...term },
  support: { type: 'surcharge', steps: [{ percent: '1' }], minimum: '1000', ...term },
  gift: { type: 'credit', amount: '12000', ...term },
};

test.each<[string, object]>([
  ...Object.entries(SUBSCRIPTIONS).map(([name, one]): [string, object] => [name, { subscriptions: { [name]: one } }]),
  ['a plan', { plan: 'pro' }],
  [
    'all of them',
    { plan: 'pro', subscriptions: { ...SUBSCRIPTIONS, off: { type: 'discount', percent: '15', ...term } } },
  ],
  ['an end within the month', { end: '2026-03-25', subscriptions: { deal } }],
])('it is the invoice that the same usage gets: %s', async (_, terms) => {
  const account = { taxRate: '0.19', ...terms };
  for (const [start, end] of [
    ['02-01', '03-01'],
    ['03-01', '04-01'],
  ]) {
    const held = ['a vm 3', 'b gpu 1.3', 'c disk 100'].map((what) => interval(what, start, end));
    const events = [...held, count('d calls 2500', start), count('e seats 7', start)];
    const { invoices } = await billed(skus, account, events, end.replace('-01', '-02'), { plans });
    const { subtotal, tax, total } = invoices.at(-1).data;
    const estimated = await estimate(account, 'vm=3 gpu=1.3 disk=100 calls=2500 seats=7', start.replace('-01', '-20'));
    expect(estimated, `${start}: ${subtotal}`).toMatchObject({ tax, total });
  }
});
