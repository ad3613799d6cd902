import { expect, test } from 'vitest';
import { Deliveries, differences, entriesIn, neverHappened, numberGaps, supersededCommits } from './verdict.ts';

test('a missing, changed or extra output is found', () => {
  const expected = new Map(['a', 'b', 'c'].map((id) => [id, JSON.stringify({ id })]));
  const published = new Map(Object.entries({ a: '{"id":"a"}', b: '{}', d: '{}' }));
  expect(differences(expected, published)).toEqual([
    expect.stringContaining('b differs'),
    'c is missing',
    'd is extra',
  ]);
});

test('an entry that has another posting, or is missing, is found', () => {
  const journal = (...rows) => entriesIn(['date,entry,account,ledger,debit', ...rows, ''].join('\r\n'));
  const billed = journal('01-05,1,a,cash,5', '01-05,1,a,prepaid,', '01-05,1,b,cash,5', '01-06,2,b,cash,1');
  const stored = journal('01-05,1,b,cash,5', '01-05,1,a,cash,5', '01-05,1,a,receivable,');
  expect(differences(billed, stored)).toEqual([
    expect.stringContaining('entry 1 of a differs'),
    'entry 2 of b is missing',
  ]);
});

test('a kind of act that never happened is found', () => {
  expect(neverHappened({ approvals: 2, reissues: 0 })).toEqual(['there were no reissues']);
});

test('a repeat with other bytes is found', () => {
  const deliveries = new Deliveries();
  for (const [id, bytes] of ['a1', 'a1', 'b1', 'b2']) deliveries.add(id, bytes);
  expect([deliveries.repeats, [...deliveries.changed]]).toEqual([2, ['b']]);
});

test('a gap in invoice numbers is found', () => {
  const invoices = ['a1', 'b1', 'a3'].map(([subject, number]) => ({
    type: 'invoice',
    subject,
    data: { number: Number(number) },
  }));
  expect(numberGaps(invoices)).toEqual(['a has invoice 3 after 1']);
});

test.each([
  ['claiming a,claimed a,claiming b,claimed b,committing a,committed a', [], 1],
  ['claiming a,claimed a,claiming b,claimed b,committing a,committed a', [3.5], 0],
  ['claiming a,claimed a,committing a,claiming b,claimed b,committed a', [], 0],
  ['claiming a,claiming b,claimed a,claimed b,committing a,committed a', [], 0],
])('%s, with rollbacks at %j, has %i superseded commits', (story, rollbacksMs, count) => {
  const lines = story.split(',').map((step, timeMs) => {
    const [msg, epoch] = step.split(' ');
    return { msg, epoch, timeMs, partition: 0, worker: { role: 'windowing' } };
  });
  expect(supersededCommits(lines, rollbacksMs)).toHaveLength(count);
});
