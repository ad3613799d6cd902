import { readConfig, readEvent } from '@meterline/contracts';
import { MeteringShard } from '@meterline/metering';
import { MemoryStore } from '@meterline/state';
import { expect, test } from 'vitest';
import { at, config, count, holding, state } from './support.ts';

/** The outlooks of a shard that gets each event at its time. */
async function outlooks(account, events, until) {
  const shard = await MeteringShard.open(new MemoryStore(), { withRecords: false });
  const { accounts, ...catalog } = readConfig(config(account));
  Array.from(shard.configure({ version: 1, catalog, accounts: Object.entries(accounts) }));
  for (const event of [...events.map((one) => readEvent(one)), undefined]) {
    for await (const _step of shard.tick(event?.time ?? at(until)));
    if (event) await shard.accept({ events: [event], appendTimes: [] });
  }
  return shard.takeOutputs().feed.filter(({ type }) => type === 'outlook');
}

const alerts = { budget: { spend: 50 } };
const running = state('01-01', 'running', { items: { vm: 2 } });

test('an account without alerts sends none', async () => {
  expect(await outlooks({}, [running], '01-02')).toEqual([]);
});

test('a steady resource needs one an hour', async () => {
  const sent = await outlooks({ alerts }, [running], '01-01 23:59');
  expect(sent).toHaveLength(24);
  expect(sent[5]).toMatchObject({
    clock: at('01-01 05:00'),
    until: at('01-01 06:00'),
    growth: [{ sku: 'vm', quantity: '2' }],
  });
});

test('the line ends where a reservation runs out', async () => {
  const account = holding({ r: { type: 'reservation', sku: 'vm', count: 1, rate: 0.5 } }, { alerts });
  const sent = (await outlooks(account, [running], '01-01 01:59')).filter(({ clock }) => clock >= at('01-01 01:00'));
  expect(at('01-01 01:30') - sent[0].until).toBeLessThanOrEqual(7);
  expect(sent[0].until).toBeLessThanOrEqual(at('01-01 01:30'));
  expect([sent[0], sent.at(-1)].map(({ growth }) => growth.map(({ part }) => part))).toEqual([
    ['reserved', 'running'],
    ['running'],
  ]);
  expect(sent.length).toBeLessThanOrEqual(4);
});

test('a count every second gives one every 7 seconds, and none once they stop', async () => {
  const events = Array.from({ length: 60 }, (_, second) => count(`01-10 09:00:${String(second).padStart(2, '0')}`, 1));
  const sent = await outlooks({ alerts }, events, '01-30');
  expect(sent.map(({ clock }) => clock - at('01-10 09:00'))).toEqual([1, 8, 15, 22, 29, 36, 43, 50, 57, 64]);
  expect(sent.at(-1).usage[0].totals[0].quantity).toBe('60');
});
