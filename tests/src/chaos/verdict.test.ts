import { expect, test } from 'vitest';
import { Deliveries, differences, numberGaps, supersededCommits } from './verdict.ts';

test('a missing, changed or extra output is found', () => {
  const expected = new Map(['a', 'b', 'c'].map((id) => [id, JSON.stringify({ id })]));
  const published = new Map(Object.entries({ a: '{"id":"a"}', b: '{}', d: '{}' }));
  expect(differences(expected, published)).toEqual([
    expect.stringContaining('b differs'),
    'c is missing',
    'd is extra',
  ]);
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
