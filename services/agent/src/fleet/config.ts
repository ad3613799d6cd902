import { DAY_SECONDS, formatInstant } from '@meterline/calendar';

/** How far back the simulated history goes by default, and so when the subscriptions start. */
export const HISTORY_DAYS = 40;

/** The prepaid account signed up this long ago. Its trial credit lasts about four days. */
export const TRIAL_DAYS = 6;

const SKUS = {
  vcpu: { measure: 'time', unit: 'vCPU', price: '0.032', stoppedPrice: '0' },
  ram: { measure: 'time', unit: 'GB', price: '0.0043', stoppedPrice: '0' },
  gpu: { measure: 'time', unit: 'GPU', price: '1.85' },
  disk: { measure: 'time', unit: 'GB', per: 'month', price: '0.08' },
  'app-server': { measure: 'time', unit: 'server', price: '0.42', roundUp: 'hour' },
  'api-calls': {
    measure: 'sum',
    unit: 'call',
    tiers: { mode: 'graduated', steps: [{ upTo: '1000000', price: '0.0002' }, { price: '0.00008' }] },
  },
  'build-minutes': { measure: 'sum', unit: 'minute', price: '0.012' },
  'active-users': { measure: 'unique', unit: 'user', price: '1.5' },
};

/** The configuration document of the simulated fleet. `now` is a `Date`, or seconds since the epoch. */
export function fleetConfig(now: Date | number = new Date()): Record<string, unknown> {
  const seconds = typeof now === 'number' ? now : now.getTime() / 1000;
  const daysAgo = (days: number) => formatInstant(seconds - days * DAY_SECONDS).slice(0, 10);
  const start = daysAgo(HISTORY_DAYS);
  const year = { start, months: 12 };
  // Nobody pays in the simulation, so long terms keep the invoiced accounts in good standing.
  const dueDays = 90;
  const seats = { type: 'license', price: '24', quantity: 25, start, changes: [{ date: daysAgo(12), quantity: 32 }] };
  const builds = { type: 'commitment', sku: 'build-minutes', quantity: 50_000, rate: '0.009', billing: 'monthly' };
  return {
    currency: 'USD',
    timeZone: 'UTC',
    settleDelaySeconds: 10,
    closeDelaySeconds: 60,
    skus: SKUS,
    accounts: {
      'harbor-freightworks': {
        timeZone: 'America/New_York',
        dueDays,
        subscriptions: { servers: { type: 'pool', sku: 'app-server', count: 2, fee: '5200', ...year } },
      },
      'lindwurm-ci': {
        timeZone: 'Europe/Berlin',
        dueDays,
        taxRate: '0.19',
        subscriptions: { builds: { ...builds, overageRate: '0.011', ...year } },
      },
      'yeti-maps': { timeZone: 'Asia/Kathmandu', billingDay: 15, dueDays, subscriptions: { seats } },
      'lantern-ai': {
        timeZone: 'Asia/Shanghai',
        dueDays,
        subscriptions: { gpus: { type: 'pool', sku: 'gpu', count: 1, fee: '11000', ...year } },
      },
      'quokka-games': {
        timeZone: 'Australia/Adelaide',
        payment: 'balance',
        graceDays: 3,
        retentionDays: 7,
        subscriptions: { trial: { type: 'credit', amount: '42', start: daysAgo(TRIAL_DAYS + 1), months: 3 } },
      },
    },
  };
}
