import { describe, expect, it } from 'vitest';
import { foreignCounts } from './foreign.ts';
import { decodeEvent } from './json.ts';
import { LIMITS } from './limits.ts';

const DIGITS = '9007199254740993.000000000000000000000000000001';
const event = (type, data, time = '2026-01-15T17:30:00.250+08:00') =>
  `{"specversion":"1.0","id":"1","source":"s","subject":"acme","type":"${type}","time":"${time}","data":${data}}`;
const count = (quantity) => event('usage.count', `{"sku":"calls","quantity":${quantity}}`);
const interval = (end, more = '') =>
  event('usage.interval', `{"resource":"r","sku":"s","quantity":${DIGITS},"end":"${end}"${more}}`);
const state = (more) => event('resource.state', `{"resource":"r","state":"running",${more}}`);

describe('decodeEvent', () => {
  it.each([
    [count(DIGITS), { quantity: DIGITS, account: 'acme', time: Date.UTC(2026, 0, 15, 9, 30) / 1000 }],
    [count('1.50E+3'), { quantity: '1500' }],
    [count('1e-30'), { quantity: `0.${'0'.repeat(29)}1` }],
    [count('-0'), { quantity: '0' }],
    [count('null'), { quantity: '1' }],
    [Buffer.from(`\uFEFF${count('"007.10"')}`), { quantity: '7.1' }],
    [event('usage.count', '{"sku":"a\\"1.0\\\\","quantity":2}'), { sku: 'a"1.0\\', quantity: '2' }],
    [interval('2026-01-15T10:00:00Z', ',"revision":2'), { quantity: DIGITS, revision: 2, stopped: false }],
    [event('payment.received', `{"amount":${DIGITS}}`), { amount: DIGITS }],
    [
      state(`"items":{"b":${DIGITS},"__proto__":1}`),
      {
        subsecond: '25',
        items: [
          ['__proto__', '1'],
          ['b', DIGITS],
        ],
      },
    ],
    [state('"expires":"9999-12-31T00:00:00Z"'), { expires: undefined }],
  ])('reads %s', (json, expected) => {
    expect(decodeEvent(json)).toMatchObject(expected);
  });

  const items = Array.from({ length: LIMITS.itemsPerState + 1 }, (_, index) => `"s${index}":1`);

  it.each(
    [
      ['', 'invalid_event', 'not valid JSON'],
      [count('01'), 'invalid_event', 'not valid JSON'],
      ['null', 'invalid_event', 'the event is missing'],
      ['[]', 'invalid_event', 'must be an object, not a list'],
      [Buffer.from([0x7b, 0xff, 0x7d]), 'invalid_event', 'not valid UTF-8'],
      [count('1e999999'), 'invalid_event', 'more than 30 digits'],
      [count('1e-999'), 'invalid_event', 'more than 30 digits'],
      [count('-1e-30'), 'invalid_event', 'must not be negative'],
      [count('{"toString":1}'), 'invalid_event', 'must be a decimal number'],
      [event('usage.count', '7'), 'invalid_event', 'data must be an object'],
      [event('usage.count', '{"sku":7,"quantity":1}'), 'invalid_event', 'data.sku must be a non-empty string'],
      [event('usage.count', '{"__proto__":{"sku":"a"},"quantity":1}'), 'invalid_event', 'data.sku is missing'],
      [event('usage.count', '{"sku":"\\ud800"}'), 'invalid_event', 'not valid Unicode'],
      [event('usage.count', '{"sku":"a"}', '2026-02-29T00:00:00Z'), 'invalid_event', 'RFC 3339'],
      [interval('2026-01-15T09:29:59Z'), 'invalid_event', 'before time'],
      [interval('9999-01-01T00:00:00Z'), 'invalid_event', 'years 2000 to 2099'],
      [state('"expires":"2026-01-01T00:00:00Z"'), 'invalid_event', 'before time'],
      [interval('2040-01-01T00:00:00Z'), 'too_large', '3660 days'],
      [state(`"items":{${items}}`), 'too_large', 'the limit is 1000'],
      [event('usage.count', `{"sku":"${'x'.repeat(513)}"}`), 'too_large', 'the limit is 512'],
      [count(`"${'é'.repeat(LIMITS.eventBytes / 2)}"`), 'too_large', 'the limit is 262144'],
      [count('['.repeat(100_000) + ']'.repeat(100_000)), 'too_large', '32 levels'],
    ].map(([json, code, reason]) => [reason, code, json]),
  )('rejects with "%s" (%#)', (reason, code, json) => {
    expect(() => decodeEvent(json)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining(reason) }),
    );
  });
});

describe('foreignCounts', () => {
  const countsOf = (data, mapping, measure = 'sum') =>
    foreignCounts(decodeEvent(event('prompt', data)), { s: { measure, event: { type: 'prompt', ...mapping } } });

  it.each([
    [`{"usage":{"tokens":${DIGITS}}}`, { valueProperty: '$.usage.tokens' }, { quantity: DIGITS }],
    ['{"a.b":[1,2]}', { valueProperty: "$['a.b'][1]" }, { quantity: '2' }],
    [`[${DIGITS}]`, { valueProperty: '$[0]' }, { quantity: DIGITS }],
    [DIGITS, { valueProperty: '$' }, { quantity: DIGITS }],
    ['{"__proto__":3}', { valueProperty: '__proto__' }, { quantity: '3' }],
    ['{"model":"m"}', { resourceProperty: 'model' }, { resource: 'm' }],
    ['null', { resourceProperty: 'model' }, {}],
    ['{"user":9007199254740993}', { valueProperty: '$.user' }, { key: '9007199254740993' }, 'unique'],
  ])('reads %s with %j', (data, mapping, expected, measure) => {
    expect(countsOf(data, mapping, measure).counts).toEqual([
      { dimensions: '', sku: 's', quantity: '1', key: '', resource: '', ...expected },
    ]);
  });

  it.each([
    ['{}', { valueProperty: '$.constructor' }, 'property $.constructor is missing'],
    ['{"n":-1}', { valueProperty: '$.n' }, 'must not be negative'],
    ['{}', { type: 'other' }, 'no SKU names it'],
  ])('rejects %s with %j', (data, mapping, reason) => {
    expect(() => countsOf(data, mapping)).toThrow(reason);
  });
});
