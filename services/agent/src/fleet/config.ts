import { DAY_SECONDS, formatInstant } from '@meterline/calendar';

/** How far back the simulated history goes by default, and so when the subscriptions start. */
export const HISTORY_DAYS = 95;

/** The prepaid account signed up this long ago. Its trial credit lasts about four days. */
export const TRIAL_DAYS = 6;

/** The AI company signed up this long ago. */
export const NEWCOMER_DAYS = 50;

/** One account was closed this long ago. */
export const CLOSED_DAYS = 38;

const tokenRates = (small: string, large: string) => ({
  price: small,
  rates: [{ where: { model: 'large' }, price: large }],
});

const byProject = { dimensions: ['project'] };

const SKUS = {
  vcpu: { measure: 'time', unit: 'vCPU', price: '0.032', stoppedPrice: '0', minimumSeconds: 60, ...byProject },
  ram: { measure: 'time', unit: 'GB', price: '0.0043', stoppedPrice: '0', ...byProject },
  gpu: { measure: 'time', unit: 'GPU', price: '1.85', ...byProject },
  disk: { measure: 'time', unit: 'GB', per: 'month', price: '0.08', ...byProject },
  'app-server': { measure: 'time', unit: 'server', price: '0.42', roundUp: 'hour' },
  functions: { measure: 'duration', unit: 'GB', per: 'second', price: '0.0000166667', ...byProject },
  tokens: { measure: 'sum', unit: 'token', dimensions: ['model', 'project'], ...tokenRates('0.0000004', '0.000012') },
  'api-calls': {
    measure: 'sum',
    unit: 'call',
    tiers: { mode: 'graduated', steps: [{ upTo: '1000000', price: '0.0002' }, { price: '0.00008' }] },
  },
  'build-minutes': { measure: 'sum', unit: 'minute', price: '0.012' },
  'active-users': { measure: 'unique', unit: 'user', price: '1.5' },
};

const PLANS = {
  starter: { includes: { 'api-calls': 100_000 } },
  business: { fee: '249', includes: { 'api-calls': 2_000_000 }, prices: { 'active-users': { price: '1.1' } } },
  europe: {
    currency: 'EUR',
    fee: '49',
    prices: {
      vcpu: { price: '0.03', stoppedPrice: '0' },
      ram: { price: '0.004', stoppedPrice: '0' },
      disk: { price: '0.075' },
      functions: { price: '0.0000155' },
      'build-minutes': { price: '0.011' },
    },
  },
};

function accounts(daysAgo: (days: number) => string) {
  const start = daysAgo(HISTORY_DAYS);
  const year = { start, months: 12 };
  const seats = { type: 'license', price: '24', quantity: 25, start, changes: [{ date: daysAgo(12), quantity: 32 }] };
  const builds = { type: 'commitment', sku: 'build-minutes', quantity: 50_000, rate: '0.009', billing: 'monthly' };
  return {
    'harbor-freightworks': {
      billTo: { name: 'Harbor Freightworks, Inc.', address: '4 Example Pier, New York' },
      timeZone: 'America/New_York',
      plan: 'business',
      subscriptions: {
        servers: { type: 'pool', sku: 'app-server', count: 2, fee: '5200', ...year },
        compute: { type: 'savings-plan', hourly: '0.45', rates: { vcpu: '0.021', ram: '0.003' }, ...year },
        support: { type: 'surcharge', steps: [{ upTo: 1000, percent: '10' }, { percent: '7' }], minimum: '100', start },
      },
    },
    'lindwurm-ci': {
      billTo: { name: 'Lindwurm CI GmbH', address: 'Beispielstraße 2, München', taxId: 'DE000000000' },
      timeZone: 'Europe/Berlin',
      plan: 'europe',
      taxRate: '0.19',
      subscriptions: { builds: { ...builds, overageRate: '0.0105', ...year } },
    },
    'fjord-charts': {
      billTo: { name: 'Fjord Charts Oy', address: 'Esimerkkitie 1, Helsinki', taxId: 'FI00000000' },
      timeZone: 'Europe/Helsinki',
      plan: 'europe',
      end: daysAgo(CLOSED_DAYS),
    },
    'yeti-maps': {
      billTo: { name: 'Yeti Maps Pvt. Ltd.', address: '9 Example Marg, Kathmandu' },
      timeZone: 'Asia/Kathmandu',
      billingDay: 15,
      graceDays: 90,
      plan: 'starter',
      changes: [{ from: daysAgo(45), plan: 'business' }],
      subscriptions: { seats },
    },
    'lantern-ai': {
      billTo: { name: '灯笼智能有限公司', address: '上海市示例路 8 号' },
      timeZone: 'Asia/Shanghai',
      subscriptions: {
        gpus: { type: 'pool', sku: 'gpu', count: 1, fee: '11000', start: daysAgo(NEWCOMER_DAYS), months: 12 },
        launch: { type: 'discount', percent: '15', skus: ['tokens'], start: daysAgo(NEWCOMER_DAYS), months: 3 },
      },
      alerts: { budget: { spend: '1500' }, 'token-cap': { sku: 'tokens', used: 5_000_000_000, block: true } },
    },
    'quokka-games': {
      timeZone: 'Australia/Adelaide',
      payment: 'balance',
      graceDays: 3,
      retentionDays: 7,
      subscriptions: { trial: { type: 'credit', amount: '42', start: daysAgo(TRIAL_DAYS + 1), months: 3 } },
      alerts: { low: { balance: '2' } },
    },
  };
}

/** The configuration document of the simulated fleet. `now` is in seconds since the epoch. */
export function fleetConfig(now: number) {
  return {
    currency: 'USD',
    timeZone: 'UTC',
    settleDelaySeconds: 10,
    closeDelaySeconds: 60,
    acceptLateDays: HISTORY_DAYS + 5,
    seller: { name: 'Example Cloud Ltd', address: '1 Example Quay, Cork', taxId: 'IE0000000X' },
    accountDefaults: { dueDays: 14 },
    skus: SKUS,
    plans: PLANS,
    accounts: accounts((days) => formatInstant(now - days * DAY_SECONDS).slice(0, 10)),
  };
}
