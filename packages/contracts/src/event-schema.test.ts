import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { describe, expect, it } from 'vitest';
import { readEvent } from './read-event.ts';
import { Rejection } from './rejection.ts';

const schema = JSON.parse(readFileSync(new URL('../../../schemas/event.schema.json', import.meta.url), 'utf8'));
const validate = new Ajv({ allowUnionTypes: true }).compile(schema);

const time = '2026-01-15T09:30:00Z';
const envelope = { specversion: '1.0', id: '1', source: 's', subject: 'acme', time };
const samples = {
  'usage.interval': { resource: 'vm', sku: 'ram', quantity: '2', end: '2026-01-15T10:00:00Z' },
  'resource.state': { resource: 'vm', state: 'running' },
  'usage.count': { sku: 'calls' },
  'payment.received': { amount: 5 },
  'usage.reversal': { sku: 'calls', quantity: 1 },
  'payment.refunded': { amount: 5 },
  'charge.added': { amount: 5, description: 'Setup' },
  'invoice.credited': { invoice: 1, reason: 'outage' },
  'invoice.held': { reason: 'too high' },
  'invoice.approved': {},
  'account.discarded': { reason: 'a bug' },
  'invoice.reissued': { invoice: 1, reason: 'wrong address' },
  'api.request': {},
};

const absent = [undefined, null];
const names = { good: ['a', '__proto__', '{x}', 'x'.repeat(512)], bad: [...absent, '', 7, {}, 'x'.repeat(513)] };
const optionalNames = { good: [...absent, '', 'a'], bad: [7, 'x'.repeat(513)] };
const decimals = {
  good: [0, 1.5, '0.10', '1e3', '+2', '.5', '-0'],
  bad: [-1, '-0.1', '', '1,5', ' 1', 'NaN', true, [], 1e31],
};
const times = {
  good: [
    '2026-01-15T17:30:00.5+08:00',
    '2026-01-15 09:30:00z',
    '2026-01-15T09:30:60Z',
    '2026-01-15T15:00:00+0530',
    '2026-01-15T17:30:00+08',
  ],
  bad: ['2026-01-15', '2026-01-15T09:30:00', '2026-13-15T09:30:00Z', '2026-01-15T24:00:00Z', '1999-01-15T09:30:00Z', 5],
};
const required = ({ good, bad }) => ({ good, bad: [...bad, ...absent] });
const optional = ({ good, bad }) => ({ good: [...good, ...absent], bad });

const fields = [
  ['usage.count', 'specversion', required({ good: ['1.0'], bad: [1, '0.3'] })],
  ...['id', 'source', 'subject', 'type'].map((field) => ['usage.count', field, names]),
  ['usage.count', 'time', required({ ...times, bad: [...times.bad, '9999-01-01T00:00:00Z'] })],
  ['usage.count', 'recordedtime', optional(times)],
  ['usage.count', 'traceparent', { good: ['00-ab'], bad: [] }],
  ['usage.count', 'data', required({ good: [], bad: ['{}', [], {}] })],
  ['usage.count', 'data.sku', names],
  ['usage.count', 'data.quantity', optional(decimals)],
  ['usage.count', 'data.key', optionalNames],
  ['usage.count', 'data.resource', optionalNames],
  ['usage.interval', 'data.resource', names],
  ['usage.interval', 'data.sku', names],
  ['usage.interval', 'data.quantity', required(decimals)],
  ['usage.interval', 'data.end', required(times)],
  ['usage.interval', 'data.state', optional({ good: ['running', 'stopped'], bad: ['deleted', ''] })],
  ['usage.interval', 'data.revision', optional({ good: [0, '3', 2 ** 31 - 1], bad: [-1, 1.5, 2 ** 31, 'x'] })],
  ['resource.state', 'data.resource', names],
  ['resource.state', 'data.state', required({ good: ['created', 'stopped', 'deleted'], bad: ['Running'] })],
  ['resource.state', 'data.items', optional({ good: [{}, { a: 1 }], bad: [[], { a: -1 }, { a: null }, { '': 1 }] })],
  ['resource.state', 'data.expires', optional({ ...times, good: [...times.good, '9999-12-31T00:00:00Z'] })],
  ['payment.received', 'data.amount', required(decimals)],
  ['resource.state', 'data.sequence', optional({ good: [-1, 0, '7', 2 ** 53 - 1], bad: [1.5, 'x', 2 ** 53] })],
  ...['usage.interval', 'resource.state', 'usage.count', 'usage.reversal'].map((type) => [
    type,
    'data.dimensions',
    optional({ good: [{}, { a: 'x', b: 7, c: true, d: null, e: '' }], bad: ['a=x', [], { a: {} }, { a: ['x'] }] }),
  ]),
  ['usage.reversal', 'data.quantity', required(decimals)],
  ['payment.received', 'data.invoice', optional({ good: [3, 'our order 7'], bad: [] })],
  ['payment.refunded', 'data.amount', required(decimals)],
  ['payment.refunded', 'data.reason', optionalNames],
  ['charge.added', 'data.amount', required({ good: [-1, '-0.1', '2'], bad: ['', '1,5', 1e31] })],
  ['charge.added', 'data.description', names],
  ['invoice.credited', 'data.invoice', required({ good: [1, '12'], bad: [0, 1.5, 'INV-1'] })],
  ['invoice.credited', 'data.amount', { good: [undefined, '0.5'], bad: [null, -1] }],
  ['invoice.credited', 'data.reason', names],
  ['invoice.held', 'data.reason', names],
  ['account.discarded', 'data.reason', names],
  ['account.discarded', 'data.assumes', optional({ good: [], bad: [{ debt: '1' }] })],
  ['invoice.reissued', 'data.reason', names],
  ['invoice.reissued', 'data.invoice', required({ good: [1, '12'], bad: [0, 'INV-1'] })],
  [
    'invoice.approved',
    'data.assumes',
    optional({ good: [{}, { debt: '-5', invoices: 0 }], bad: [{ dept: 5 }, { total: 'x' }, { invoices: -1 }, 5] }),
  ],
  ['invoice.credited', 'data.writeOff', optional({ good: [true, false], bad: ['true', 1] })],
  ['api.request', 'data', optional({ good: [[], 'text', { any: 1 }], bad: [] })],
];

function isRead(event) {
  try {
    return Boolean(readEvent(event));
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}

describe('the published schema agrees with readEvent', () => {
  it.each(fields)('on %s %s', (type, field, { good, bad }) => {
    for (const value of [...good, ...bad]) {
      const event = { ...envelope, type, data: { ...samples[type] } };
      if (field.startsWith('data.')) event.data[field.slice(5)] = value;
      else event[field] = value;
      const sent = JSON.parse(JSON.stringify(event));
      const valid = good.includes(value);
      expect({ value, schema: validate(sent), read: isRead(sent) }).toEqual({ value, schema: valid, read: valid });
    }
  });
});
