import type { CloudEventIn } from './cases.ts';

let made = 0;

export const cloudEvent = (type: string, subject: string, time: string, data: Record<string, unknown>) =>
  ({ specversion: '1.0', id: `e${++made}`, source: 'test', type, subject, time, data }) as CloudEventIn;

export const interval = (account: string, start: string, end: string, data: Record<string, unknown> = {}) =>
  cloudEvent('usage.interval', account, start, { resource: 'a', sku: 'vm', quantity: '1', end, ...data });

export const count = (account: string, time: string, data: Record<string, unknown> = {}) =>
  cloudEvent('usage.count', account, time, { sku: 'calls', ...data });

export const payment = (account: string, time: string, amount: string) =>
  cloudEvent('payment.received', account, time, { amount });

export const jsonLines = (events: readonly unknown[]) => events.map((event) => `${JSON.stringify(event)}\n`).join('');

/** Each event as its JSON, in the order of the ids, so that two runs can be compared byte for byte. */
export const bytesById = (events: readonly { id: string }[]) =>
  events.toSorted((a, b) => (a.id < b.id ? -1 : 1)).map((event) => JSON.stringify(event));
