import { decodeEvent, readConfig } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { replay } from '../replay.ts';
import { Session, at, config as withAccount, count, holding } from '../rules/support.ts';
import { burnDown } from './burn-down.ts';

const term = { sku: 'vm', start: '2026-01-01', months: 12 };
const config = readConfig({
  timeZone: 'UTC',
  skus: { vm: { measure: 'time', price: '1' } },
  accounts: {
    pack: { subscriptions: { p: { type: 'pack', quantity: 100, fee: '1', ...term, start: '2026-01-11' } } },
    reserved: {
      subscriptions: {
        r: { type: 'reservation', count: 1, rate: '0.5', ...term },
        p: { type: 'pack', quantity: 100, fee: '1', ...term },
      },
    },
    plain: {},
  },
});
const arrivals = Object.keys(config.accounts).flatMap((subject) =>
  ['01-10', '01-12', '02-02', '03-02'].map((day) => {
    const data = { resource: 'a', sku: 'vm', quantity: 2, end: `2026-${day}T05:00:00Z` };
    const head = { specversion: '1.0', id: day, source: 's', type: 'usage.interval', subject };
    const original = JSON.stringify({ ...head, time: `2026-${day}T00:00:00Z`, data });
    return { event: decodeEvent(original), original, origin: { file: '-', line: 1 } };
  }),
);
const { pipeline } = await replay(config, arrivals, { until: Date.parse('2026-03-03T12:00:00Z') / 1000, onEvent() {} });
const read = async (account, at) =>
  (await pipeline.views().read(account, (view) => burnDown(view, at ? Date.parse(at) / 1000 : view.now))).skus;

test.each([
  ['2026-01-15', '100', 31, ['100', '90']],
  ['2026-02-15', '90', 28, ['90', '80']],
  [undefined, '80', 3, ['80', '70']],
])('a pack is drawn from its start on, and carries over: at %s', async (at, opening, dayCount, levels) => {
  const [{ days, ...pack }] = await read('pack', at);
  expect(pack).toMatchObject({ opening, used: '10', remaining: levels[1] });
  expect(days).toHaveLength(dayCount);
  expect([...new Set(days.map(({ remaining }) => remaining))]).toEqual(levels);
});

test('a pack is drawn by what a reservation leaves', async () => {
  const [{ days, ...pack }] = await read('reserved', '2026-01-15');
  expect(pack).toMatchObject({ opening: '100', used: '10' });
  expect([...new Set(days.map(({ remaining }) => remaining))]).toEqual(['100', '95', '90']);
});

test('there is none without an allowance, or for a period still to come', async () => {
  expect([await read('plain'), await read('pack', '2026-06-01')]).toEqual([[], []]);
});

test.each(['01-25', '02-02'])('a plan and a pack of one name are told apart on %s', async (day) => {
  const account = holding({ pro: { type: 'pack', sku: 'calls', quantity: 100 } }, { plan: 'pro' });
  const session = await Session.open(withAccount(account, {}, { plans: { pro: { includes: { calls: 20 } } } }));
  await session.at('01-10', count('01-10', 30));
  await session.at(day);
  const { skus } = await session.read((view) => burnDown(view, at('01-15')));
  expect(skus).toMatchObject([{ opening: '120', used: '30', remaining: '90' }]);
});
