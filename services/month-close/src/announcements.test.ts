import { outputEvent } from '@meterline/contracts';
import { MemoryStore, Workspace } from '@meterline/state';
import { expect, test } from 'vitest';
import { Announcements, readAnnouncement } from './announcements.ts';

const AT = '2026-01-01T00:00:00Z';
const INSTANT = Date.parse(AT) / 1000;
const arrears = (sequence, status) =>
  outputEvent('arrears.changed', 'acme', [sequence, status, INSTANT], AT, {
    status,
    at: AT,
    owed: '5',
    currency: 'JPY',
    sequence,
  });
const reading = (alert) => ({ alert, at: AT, value: '9', kind: 'spend', threshold: '5', block: false });
const alert = (sequence, name, status) =>
  outputEvent('alert.changed', 'acme', [sequence, name, status, INSTANT], AT, { ...reading(name), status, sequence });
const standing = (last?, alerts = 0, raised = []) => ({
  sequences: { 'arrears.changed': last?.data.sequence ?? 0, 'alert.changed': alerts },
  arrears: last?.data,
  raisedAlerts: raised.map(reading),
});

async function replaying(...published) {
  const store = new MemoryStore();
  const workspace = new Workspace(store);
  const announcements = await Announcements.open(workspace);
  for (const event of published) announcements.remember(event);
  const restart = () => (store.apply(workspace.drain()), Announcements.open(new Workspace(store)));
  return { announcements, workspace, restart };
}

test('a replay that agrees publishes only what is new, and stores nothing', async () => {
  const history = [arrears(1, 'grace'), arrears(2, 'frozen')];
  const { announcements, workspace } = await replaying(history[0]);
  expect(history.map((event) => announcements.toPublish(event))).toEqual([undefined, history[1]]);
  expect(announcements.putRight('acme', standing(history[1]), INSTANT)).toEqual([]);
  expect([announcements.accounts, workspace.drain()]).toEqual([[], []]);
});

test('arrears that were wrongly cleared come back with the next sequence, which outlasts a restart', async () => {
  const { announcements, restart } = await replaying(arrears(1, 'grace'), arrears(2, 'cleared'), arrears(1, 'grace'));
  expect(announcements.toPublish(arrears(2, 'frozen'))).toBeUndefined();
  expect(announcements.putRight('acme', standing(arrears(2, 'frozen')), INSTANT + 9)).toEqual([arrears(3, 'frozen')]);
  expect((await restart()).toPublish(arrears(3, 'released'))).toEqual(arrears(4, 'released'));
});

test('an account that never was in arrears is cleared as of now, with nothing owed', async () => {
  const { announcements } = await replaying(arrears(1, 'grace'));
  expect(announcements.putRight('acme', standing(), INSTANT + 60)).toMatchObject([
    { data: { status: 'cleared', at: '2026-01-01T00:01:00Z', owed: '0', currency: 'JPY', sequence: 2 } },
  ]);
});

test('the right status by a shorter history needs no event, but still takes the sequences', async () => {
  const { announcements } = await replaying(arrears(1, 'grace'), arrears(2, 'cleared'));
  expect(announcements.putRight('acme', standing(), INSTANT)).toEqual([]);
  expect(announcements.toPublish(arrears(1, 'grace'))).toEqual(arrears(3, 'grace'));
});

test('each alert is put right on its own', async () => {
  const { announcements } = await replaying(alert(1, 'wrong', 'raised'), alert(2, 'right', 'raised'));
  const events = announcements.putRight('acme', standing(undefined, 2, ['right', 'missed']), INSTANT);
  expect(events).toEqual([alert(3, 'wrong', 'cleared'), alert(4, 'missed', 'raised')]);
  expect(announcements.toPublish(alert(3, 'right', 'cleared'))).toEqual(alert(5, 'right', 'cleared'));
});

test.each(['{', 'null', '{"type":"arrears.changed","subject":"a","data":{}}', JSON.stringify(alert(1, 'a', 'raised'))])(
  'the record %s in the arrears topic is passed over',
  (text) => expect(readAnnouncement(Buffer.from(text), 'arrears.changed')).toBeUndefined(),
);
