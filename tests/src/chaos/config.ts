// The prices and the standing accounts of a fault run.
const names = (prefix: string, length: number) => Array.from({ length }, (_, index) => `${prefix}-${index}`);

const ZONES = ['UTC+8', 'America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Europe/Berlin'];
const ACCOUNTS = names('account', 24);
/** Two are not configured, and are opened by their usage. */
export const SUBJECTS = [...ACCOUNTS, 'walk-in', '{odd}:name'];
/** Each falls into arrears and pays, round by round, so that month-close always has outputs to be caught with. */
export const DEBTORS = names('debtor', 6);
/** Each has a first invoice from before the run, too large for its credit notes to use up. */
export const BUYERS = names('buyer', 3);

const term = { start: '2026-03-01', months: 12 };
const SUBSCRIPTIONS = [
  {},
  { a: { type: 'pool', sku: 'vm', count: 1, fee: '90', ...term } },
  { a: { type: 'commitment', sku: 'calls', quantity: 500, rate: '0.004', billing: 'monthly', ...term } },
  { a: { type: 'license', price: '36', quantity: 3, cycle: 'monthly', start: '2026-03-04' } },
  { a: { type: 'pack', sku: 'calls', quantity: 2000, fee: '9', ...term }, b: { type: 'credit', amount: '5', ...term } },
  { a: { type: 'savings-plan', hourly: '0.02', rates: { vm: '0.03', functions: '0.00001' }, ...term } },
  {
    a: { type: 'discount', percent: '10', skus: ['tokens'], ...term },
    b: { type: 'surcharge', steps: [{ percent: '5' }], minimum: '1', ...term, months: 1, renew: true },
  },
  { a: { type: 'minimum', amount: '40', ...term } },
];

const ALERTS = { budget: { spend: '8' }, quota: { sku: 'calls', used: 150, block: true } };

export const CONFIG = {
  skus: {
    vm: { price: '0.0417', stoppedPrice: '0.003', minimumSeconds: 60 },
    ram: { price: '0.000013', dimensions: ['project'] },
    calls: { measure: 'sum', tiers: { mode: 'graduated', steps: [{ upTo: 1000, price: '0.01' }, { price: '0.005' }] } },
    tokens: {
      ...{ measure: 'sum', dimensions: ['model', 'project'], price: '0.0000001' },
      rates: [{ where: { model: 'large' }, price: '0.0000004' }],
    },
    functions: { measure: 'duration', per: 'second', price: '0.0000166667', each: { min: 1 } },
    transit: { measure: 'percentile', percentile: 99, sampleSeconds: 3600, price: '0.02' },
    visits: { measure: 'sum', price: '1' },
    users: { measure: 'unique', price: '1.5' },
  },
  plans: {
    free: { includes: { calls: 20 } },
    pro: { fee: '31', includes: { calls: 100 }, prices: { calls: { price: '0.008' } } },
  },
  accounts: Object.fromEntries([
    ...DEBTORS.map((name) => [name, { payment: 'balance', alerts: { low: { balance: '0' } } }]),
    ...BUYERS.map((name) => [
      name,
      {
        billingDay: 15,
        taxRate: '0.2',
        subscriptions: { a: { type: 'one-time', price: '1000000', start: '2026-02-10' } },
      },
    ]),
    ...ACCOUNTS.map((name, index) => [
      name,
      {
        timeZone: ZONES[index % ZONES.length],
        billingDay: [1, 1, 3, 9, 31, 15, 1][index % 7],
        payment: index % 3 ? 'invoice' : 'balance',
        dueDays: 2,
        graceDays: 2,
        retentionDays: 3,
        taxRate: index % 4 ? '0' : '0.09',
        subscriptions: SUBSCRIPTIONS[Math.floor(index / 3)],
        alerts: index % 2 ? ALERTS : {},
      },
    ]),
  ]) as Record<string, object>,
};
