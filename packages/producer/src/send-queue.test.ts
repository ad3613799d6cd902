import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ProducerError } from './errors.ts';
import { SendQueue } from './send-queue.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const run = (ms) => vi.advanceTimersByTimeAsync(ms);

/** Each send waits until the test answers it. */
function openQueue(maxBufferBytes = 1000) {
  const [sends, errors] = [[], []];
  const send = (events) =>
    new Promise((accept, refuse) => sends.push({ text: events.map(({ json }) => json).join(''), accept, refuse }));
  const queue = new SendQueue({ send, report: (error) => errors.push(error), lingerMs: 20, maxBufferBytes });
  return { queue, sends, errors, add: (json) => queue.add({ account: 'acme', json, bytes: 10 }) };
}

function watch(promise) {
  const seen = { outcome: 'pending' };
  promise.then(
    () => (seen.outcome = 'resolved'),
    (error) => (seen.outcome = error),
  );
  return seen;
}

test('events that come close together share a batch', async () => {
  const { add, sends } = openQueue();
  await add('a');
  await add('b');
  expect(sends).toEqual([]);
  await run(20);
  expect(sends).toMatchObject([{ text: 'ab' }]);
});

test('a flush waits for the earlier events, and not for later ones', async () => {
  const { queue, add, sends } = openQueue();
  await add('a');
  const first = watch(queue.flush(1000));
  await add('b');
  const second = watch(queue.flush(1000));
  await run(100);
  expect(first.outcome).toBe('pending');
  sends[0].accept();
  await run(0);
  expect([first.outcome, second.outcome, queue.pending]).toEqual(['resolved', 'pending', 1]);
});

test('a failed batch is sent again as it was, even after a flush has given up', async () => {
  const { queue, add, sends, errors } = openQueue();
  await add('a');
  const flush = watch(queue.flush(1000));
  await add('b');
  sends[0].refuse(new ProducerError('unavailable', 'No route'));
  await run(1000);
  expect(flush.outcome).toMatchObject({
    code: 'unavailable',
    message: expect.stringMatching(/1 of the events. No route/),
  });
  sends[1].accept();
  await run(20);
  expect(sends.map(({ text }) => text)).toEqual(['a', 'a', 'b']);
  expect(errors).toHaveLength(1);
});

test('a full buffer holds callers back, and refuses those that do not wait', async () => {
  const { queue, add, sends } = openQueue(20);
  const calls = ['a', 'b', 'c', 'd'].map((json) => watch(add(json)));
  expect(() => add('e')).toThrow(expect.objectContaining({ code: 'buffer_full' }));
  await run(100);
  expect(calls.map(({ outcome }) => outcome)).toEqual(['resolved', 'pending', 'pending', 'pending']);
  sends[0].accept();
  await run(0);
  sends[1].accept();
  await run(0);
  expect(new Set(calls.map(({ outcome }) => outcome))).toEqual(new Set(['resolved']));
  expect([sends.map(({ text }) => text), queue.pending]).toEqual([['ab', 'cd'], 0]);
});
