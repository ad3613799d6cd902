import { readConfig } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { parseConfigText } from './load-config.ts';

const start = '2026-01-01';
const party = { name: 'Acme', address: '1 Quay St', taxId: '007', email: 'ap@example.com' };
const document = {
  seller: party,
  accountDefaults: { plan: 'pro', dueDays: 5 },
  plans: { pro: { fee: 31, includes: { calls: 100 } } },
  skus: {
    vm: { price: 1, minimumSeconds: 60 },
    phone: { measure: 'duration', per: 'minute', each: { min: 60, max: 600, step: 6 } },
    net: { measure: 'percentile', percentile: 99.5, sampleSeconds: 60 },
    calls: {
      measure: 'sum',
      dimensions: ['spot', 'size'],
      rates: [{ where: { spot: true, size: [1, 2] }, price: 2, changes: [{ from: start, price: 3 }] }],
      event: { type: 'call', dimensionProperties: { size: '$.size' } },
    },
  },
  accounts: {
    acme: {
      billTo: party,
      start,
      end: '2027-01-01T12:00:00Z',
      plan: null,
      changes: [
        { from: '2026-02-01', plan: 'pro' },
        { from: '2026-03-01', plan: null },
      ],
      alerts: { a: { spend: 5, block: false }, b: { sku: 'calls', used: 9, block: true }, c: { balance: 0 } },
      subscriptions: {
        r: { type: 'reservation', sku: 'vm', count: 1, rate: 1, per: 'month', billing: 'upfront', start, months: 1 },
        l: { type: 'license', price: 1, cycle: 'quarterly', start, months: 3, renew: true, renewUntil: '2027-01-01' },
        s: { type: 'savings-plan', hourly: 2, rates: { vm: 0.5 }, start },
        d: { type: 'discount', percent: 10, skus: ['vm'], start },
        t: { type: 'surcharge', steps: [{ upTo: 10, percent: 10 }, { percent: 7 }], minimum: 100, start },
        m: { type: 'minimum', amount: 5, counts: ['plan_fee'], start },
      },
    },
  },
};

test('YAML, whose scalars are all text, gives the same configuration as JSON', () => {
  const yaml = JSON.stringify(document, null, 1).replaceAll('"', '').replace('block: true', 'block: True');
  expect(parseConfigText(yaml, 'billing.yaml')).toStrictEqual(readConfig(document));
});
