import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNHURRIED, check } from './check.ts';
import { cycle, fates, logOf, run, type Entry, type Fate } from './log.ts';
import { edited } from './scenarios.ts';

const oneByOne = (log: Entry[]) =>
  log.flatMap((entry): Entry[] => ('events' in entry ? entry.events.map((event) => ({ events: [event] })) : [entry]));

async function expectSameOutputs(log: Entry[], disturbed: Entry[], fate: () => Fate) {
  const [calm, stormy] = [await run(log), await run(disturbed, fate)];
  const lines = (items: object[]) => items.map((item) => JSON.stringify(item));
  expect(lines(stormy.feed)).toEqual(lines(calm.feed));
  expect(lines(stormy.events)).toEqual(lines(calm.events));
  return calm;
}

test('batch sizes, commits, restarts and crashes change no byte of the outputs', UNHURRIED, () =>
  check(fc.tuple(edited, fates, fc.boolean()), 20, async ([{ scenario, edits }, drawn, split]) => {
    const log = logOf(scenario, edits, ['acme', 'bolt']);
    await expectSameOutputs(log, split ? oneByOne(log) : log, cycle(drawn));
  }),
);

test('nor do they where an edit, a close or a due date takes several steps', async () => {
  const start = Date.UTC(2026, 0, 10) / 1000;
  const day = (count: number) => start + count * 86_400;
  const catalog = {
    currency: 'USD',
    settleDelaySeconds: 300,
    closeDelaySeconds: 3600,
    acceptLateDays: 5,
    skus: { calls: { measure: 'sum' as const, price: '1' } },
    plans: { euro: { currency: 'EUR', prices: {} } },
  };
  const subscriptions = { app: { type: 'license' as const, price: '9', quantity: '1', start: '2026-01-15' } };
  const account = {
    timeZone: 'UTC',
    billingDay: 1,
    payment: 'balance' as const,
    dueDays: 1,
    graceDays: 1,
    retentionDays: 1,
    prices: {},
    subscriptions,
  };
  const events = [
    { id: 'c', kind: 'count' as const, time: start, arrival: start, resource: 'a', sku: 'calls', quantity: '1' },
  ];
  const edit = {
    time: day(30),
    catalog: { ...catalog, skus: { calls: { measure: 'sum' as const, price: '2' } } },
    account: { ...account, plan: 'euro' },
  };
  const names = Array.from({ length: 520 }, (_, index) => `account-${index}`);
  const log = logOf({ catalog, account, events, grainSeconds: 1, until: day(40) }, [edit], names);
  let points = 0;
  const calm = await expectSameOutputs(log, log, () => (++points < 60 || points % 499 === 0 ? 'restart' : 'commit'));
  expect(calm.events.filter(({ type }) => type === 'warning.raised')).toHaveLength(2 * names.length);
});
