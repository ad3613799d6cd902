import { expect, test } from 'vitest';
import { Session, at, config, count, held, holding, payment, short, state } from '../rules/support.ts';
import type { AccountView, HourRecords } from './account-view.ts';

const january = { start: at('01-01'), end: at('02-01') };

/** 2 units from 22:00 on the 10th, and 5 calls; the clock is at 01:30 on the 11th. */
async function running(account = {}) {
  const session = await Session.open(config(account));
  await session.at('01-10 22:00', state('01-10 22:00', 'running', { items: { vm: 2 } }), payment('01-10 22:00', 4));
  await session.at('01-11 01:30', count('01-11 01:10', 5));
  return session;
}

async function recordsOf(view: AccountView) {
  const hours: HourRecords[] = [];
  for await (const hour of view.records(january)) hours.push(hour);
  return hours;
}

test('the live bill has open usage and past fees, but no minimum: 3.5 h x 2 + 5, and 9', async () => {
  const fee = { type: 'one-time', price: 9, start: '2026-01-05' };
  const session = await running(
    holding({ fee, later: { ...fee, start: '2026-01-20' }, m: { type: 'minimum', amount: 99 } }),
  );
  const live = await session.read((view) => view.liveBill());
  expect(live?.lines.map(({ type, amount }) => `${type} ${amount}`)).toEqual(['usage_fee 12.00', 'one_time_fee 9.00']);
  expect(live?.total).toBe('21.00');
});

test('the corrections that wait are on the draft of a period that has ended, and not on the live bill', async () => {
  const session = await Session.open(config());
  await session.at('01-10', count('01-10', 1), count('02-10', 20));
  await session.at('03-01 00:30', count('01-20', 7), count('03-01 00:10', 3));
  const live = await session.read((view) => view.liveBill());
  expect(live?.lines.map(({ type, amount }) => `${type} ${amount}`)).toEqual(['usage_fee 3.00']);
  expect((await session.read((view) => view.draft()))?.lines.at(-1)).toMatchObject({
    type: 'usage_correction',
    amount: '7.00',
  });
});

test('the live bill shows what is left of a pack: 100 - 30 - 20', async () => {
  const session = await Session.open(config(holding({ pack: { type: 'pack', sku: 'calls', quantity: 100 } })));
  await session.at('01-10', count('01-10', 30), count('02-10', 20));
  await session.at('02-11');
  expect((await session.read((view) => view.liveBill()))?.allowances).toMatchObject([{ used: '20', remaining: '50' }]);
});

test.each([
  ['hour', ['01-10 22:00 true vm 2', '01-10 23:00 true vm 2', '01-11 true vm 2', '01-11 01:00 false calls 5,vm 1']],
  ['day', ['01-10 true vm 4', '01-11 false calls 5,vm 3']],
  ['month', ['01-01 false calls 5,vm 7']],
] as const)('usage by the %s', async (granularity, expected) => {
  const buckets = await (await running()).read((view) => view.usage(january, granularity));
  const described = buckets?.map(
    ({ start, settled, meters }) =>
      `${short(start)} ${settled} ${meters.map(({ sku, amount }) => `${sku} ${amount}`).join()}`,
  );
  expect(described).toEqual(expected);
});

test("settled hours show the records of period.settled's last revision, and the open one its usage so far", async () => {
  const session = await running();
  await session.at(
    '01-11 01:30',
    held('01-10 22:15', '01-10 22:45', 3),
    held('01-10 23:00', '01-11', 1, { resource: 'b' }),
  );
  await session.at('01-11 01:45');
  const hours = (await session.read(recordsOf)) ?? [];
  const published = new Map(session.of('period.settled').map(({ start, records }) => [start, records]));
  expect(hours.filter(({ settled }) => settled).map(({ start, records }) => [start, records])).toEqual([...published]);
  expect(hours.at(-1)).toMatchObject({
    settled: false,
    records: [{ quantity: '5' }, { seconds: 2700, amount: '1.5' }],
  });
});

test('reads repeat, and change nothing', async () => {
  const [read, unread] = [await running(), await running()];
  const twice = await read.read(async (view) => [
    await recordsOf(view),
    await view.liveBill(),
    await recordsOf(view),
    await view.liveBill(),
  ]);
  expect(twice?.slice(2)).toEqual(twice?.slice(0, 2));
  for (const session of [read, unread]) await session.at('02-02');
  expect(read.events).toEqual(unread.events);
});

test('the summary shows the balance and the next step: 4 - 3 h x 2', async () => {
  const session = await running({ payment: 'balance' });
  const summary = { status: 'grace', balance: '-2.00', owed: '2.00', next: { status: 'frozen' } };
  expect(await session.pipeline.views().summaries()).toMatchObject([summary]);
  expect(await session.read((view) => short(view.summary().next?.at ?? ''))).toBe('01-26 01:00');
  expect(await session.pipeline.views().read('nobody', (view) => view.summary())).toBeUndefined();
});
