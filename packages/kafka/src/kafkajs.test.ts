// Holds the patch of kafkajs in place.
import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
import filterAbortedMessages from 'kafkajs/src/consumer/filterAbortedMessages.js';
import { expect, onTestFinished, test, vi } from 'vitest';

test('an idle connection keeps no timer running', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  new RequestQueue({}).checkPendingRequests();
  expect(vi.getTimerCount()).toBe(0);
});

test('its consumer drops every aborted transaction that began before the fetch', () => {
  const message = (offset, producerId) => ({ offset, batchContext: { producerId, inTransaction: true } });
  const abortedTransactions = ['1', '2'].map((producerId) => ({ producerId, firstOffset: producerId }));
  const messages = [message('5', '2'), message('6', '3')];
  expect(filterAbortedMessages({ messages, abortedTransactions })).toEqual([message('6', '3')]);
});
