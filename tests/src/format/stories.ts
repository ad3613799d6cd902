// For each released format, a January that its rules bill otherwise than today's.
import { cloudEvent, count, interval, payment, type CloudEventIn } from '../support/index.ts';

const at = (time: string) => `2026-01-10T${time}Z`;
const oneIdTwice = (account: string, time: string) =>
  ['calls', 'bytes'].map((sku) => ({ ...count(account, time, { sku }), id: 'request' }));

export const addon = (time: string) =>
  cloudEvent('charge.added', 'mapped', time, { amount: '3', description: 'seats' });

/** They are sent again after the upgrade. */
export const REPEATED = [
  count('steady', '2026-02-03T00:00:00Z'),
  count('steady', at('01:00:00')),
  payment('steady', at('02:00:00'), '1'),
];

const commitment = { type: 'commitment', sku: 'calls', quantity: 31, rate: '1', overageRate: '3', months: 12 };

const FORMAT_1 = {
  skus: {
    bytes: { measure: 'sum', price: '5' },
    beat: { price: '3600' },
    vm: { price: '4', stoppedPrice: '2' },
    gpu: { price: '8', stoppedPrice: '0', roundUp: 'hour' },
    addons: { measure: 'sum', price: '7', event: { type: 'charge.added', valueProperty: '$.amount' } },
  },
  plans: { cheap: { prices: { vm: { price: '1' } } } },
  accounts: { capped: { plan: 'cheap' } },
  events: [
    addon(at('00:00:00')),
    interval('capped', at('00:00:00'), at('10:00:00'), { state: 'stopped' }),
    interval('rounded', at('00:00:00'), at('00:15:00'), { sku: 'gpu' }),
    interval('rounded', at('00:15:00'), at('00:45:00'), { sku: 'gpu', state: 'stopped' }),
    interval('jittery', at('00:00:00.990'), at('00:00:01.990'), { sku: 'beat' }),
    interval('jittery', at('00:00:02.010'), at('00:00:03.010'), { sku: 'beat' }),
    ...oneIdTwice('two-skus', at('00:00:00')),
    ...oneIdTwice('long-ago', '2025-11-10T00:00:00Z'),
  ],
  /** Its commitment's overage rate was applied before the term. */
  overcharged: { subscriptions: { c: { ...commitment, start: '2026-01-31' } } },
  overchargedBy: 97,
  repriced: { capped: '-10.00', rounded: '4.00' },
  remetered: { jittery: '1.00', 'two-skus': '5.00' },
  final: [{ account: 'long-ago', invoiced: '2.00', corrected: '7.00' }],
};

const FORMAT_2 = {
  skus: {
    seats: { measure: 'max', price: '10', dimensions: ['region'], rates: [{ where: { region: 'eu' }, price: '12' }] },
  },
  plans: {
    basic: { fee: '31', includes: { calls: 124 } },
    pro: { fee: '62', includes: { calls: 1240 } },
    flat: { prices: { seats: { price: '12' } } },
  },
  accounts: {
    seated: { start: '2026-01-01', changes: [{ from: '2026-01-16', plan: 'flat' }] },
    busy: { taxRate: '0.19' },
  },
  events: [
    interval('seated', '2026-01-01T00:00:00Z', '2026-02-01T00:00:00Z', {
      sku: 'seats',
      quantity: '100',
      dimensions: { region: 'eu' },
    }),
    count('busy', at('00:00:00'), { quantity: '33.335' }),
    payment('busy', at('01:00:00'), '20.01'),
    cloudEvent('charge.added', 'busy', at('02:00:00'), { amount: '9.99', description: 'setup' }),
    cloudEvent('invoice.credited', 'busy', '2026-02-03T00:00:00Z', { invoice: 1, amount: '3.33', reason: 'outage' }),
    cloudEvent('payment.received', 'busy', '2026-02-04T00:00:00Z', { amount: '30', invoice: 1 }),
    cloudEvent('payment.refunded', 'busy', '2026-02-05T00:00:00Z', { amount: '7.77' }),
    payment('busy', '2026-02-20T00:00:00Z', '1.11'),
  ],
  /** Its upgrade took back the calls that it had already used. */
  overcharged: { start: '2026-01-01', plan: 'basic', changes: [{ from: '2026-01-11', plan: 'pro' }] },
  overchargedBy: 120,
  repriced: { seated: '-1200.00' },
  remetered: {},
  final: [],
};

/** What befalls an overcharged account's January, before or after the upgrade, and the correction that it must get. */
const FATES = { untouched: 0, reissued: 0, 'late-before': 5, 'late-after': 5, 'edit-before': 10, 'edit-after': 10 };

const OVERCHARGED = ['invoice', 'balance'].flatMap((payment) =>
  Object.entries(FATES).map(([fate, correction]) => ({ name: `${payment}-${fate}`, payment, fate, correction })),
);

const namesOf = (fate: string) => OVERCHARGED.filter((one) => one.fate === fate).map(({ name }) => name);
const byName = <T>(names: string[], value: T) => Object.fromEntries(names.map((name) => [name, value]));
const plain = (account: string, quantity: string) => count(account, at('05:00:00'), { sku: 'plain', quantity });

export function storyOf(format: 1 | 2) {
  const { skus, plans, accounts, events, overcharged, overchargedBy, repriced, ...rest } =
    format === 1 ? FORMAT_1 : FORMAT_2;
  const names = OVERCHARGED.map(({ name }) => name);
  const accountOf = ({ name, payment, fate }: (typeof OVERCHARGED)[number], edits: string[]) => [
    name,
    { ...overcharged, payment, prices: { plain: { price: edits.includes(fate) ? '2' : '1' } } },
  ];
  return {
    ...rest,
    overchargedBy,
    /** With the edits of these fates. */
    config: (...edits: string[]) => ({
      timeZone: 'UTC',
      acceptLateDays: 60,
      skus: { calls: { measure: 'sum', price: '2' }, plain: { measure: 'sum', price: '1' }, ...skus },
      plans,
      accounts: { ...accounts, ...Object.fromEntries(OVERCHARGED.map((one) => accountOf(one, edits))) },
    }),
    events: [
      ...REPEATED,
      ...events,
      ...names.flatMap((name) => [count(name, at('00:00:00'), { quantity: '100' }), plain(name, '10')]),
      ...names.map((name) => payment(name, at('00:00:00'), name.startsWith('balance') ? '1000' : '100')),
    ],
    late: (fate: string): CloudEventIn[] => namesOf(fate).map((name) => plain(name, '5')),
    reissued: namesOf('reissued'),
    /** By account: what today's rules for prices and terms change in January. */
    repriced: { ...repriced, ...byName(names, `-${overchargedBy}.00`) },
    /** By account: what February's invoice must correct. */
    corrections: Object.fromEntries(
      OVERCHARGED.flatMap(({ name, correction }) => (correction ? [[name, correction]] : [])),
    ),
  };
}
