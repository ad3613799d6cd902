import { Calendar, DAY_SECONDS } from '@meterline/calendar';
import { MemoryStore, Workspace } from '@meterline/state';
import { expect, test } from 'vitest';
import { Arrears, readAccess, saveAccess, schedule } from './index.ts';

function account({ debt = '0', notYetDue = '0', uninvoiced = {}, timers = [] }) {
  const events = [];
  return {
    name: 'acme',
    terms: { calendar: Calendar.of('UTC'), currency: 'USD', digits: 2, account: { graceDays: 2, retentionDays: 3 } },
    state: { journal: { debt, paid: '0', notYetDue }, uninvoiced, timers, status: 'good', changedAt: 0, changes: 0 },
    workspace: new Workspace(new MemoryStore()),
    events,
    emit: ({ data }) => events.push(`${data.status} ${data.owed}`),
  };
}

test.each([
  ['what is due', { debt: '100' }, ['grace 100.00']],
  ['not what is still to fall due', { debt: '100', notYetDue: '70' }, ['grace 30.00']],
  ["a balance's deductions", { debt: '-100', uninvoiced: { deducted: '101' } }, ['grace 1.00']],
  ['less a correction that will lower a period', { debt: '400', uninvoiced: { lowered: '-400' } }, []],
  ['not one that will raise a period', { uninvoiced: { raised: '50' } }, []],
  ['not a debt that rounds to 0', { debt: '0.004' }, []],
  ['a payment only once its turn has come', { timers: [{ kind: 'payment', at: 9, amount: '20' }] }, ['grace 20.00']],
])('arrears count %s', (_, figures, expected) => {
  const debtor = account(figures);
  new Arrears(debtor).review(5);
  expect(debtor.events).toEqual(expected);
});

test('each step sets the next, and access is denied from frozen until the debt is cleared', async () => {
  const debtor = account({ debt: '100' });
  const [arrears, store] = [new Arrears(debtor), new MemoryStore()];
  const reasons = async () => {
    saveAccess(debtor);
    store.apply(debtor.workspace.drain());
    return (await readAccess(store, 'acme')).reasons;
  };
  arrears.review(0);
  expect([debtor.state.timers, await reasons()]).toEqual([[{ kind: 'frozen', at: 2 * DAY_SECONDS }], []]);
  arrears.escalate('frozen', 2 * DAY_SECONDS);
  expect([debtor.state.timers, await reasons()]).toEqual([[{ kind: 'released', at: 5 * DAY_SECONDS }], ['frozen']]);
  debtor.state.journal.debt = '0';
  arrears.review(3 * DAY_SECONDS);
  expect([debtor.state.timers, await reasons()]).toEqual([[], []]);
});

test('within a second a payment comes before a refund, and both before what falls due', () => {
  const state = { timers: [] };
  for (const kind of ['frozen', 'due', 'refund', 'payment']) schedule(state, { kind, at: 7 });
  expect(state.timers.map(({ kind }) => kind)).toEqual(['payment', 'refund', 'due', 'frozen']);
});
