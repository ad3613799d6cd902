import { describe, expect, test } from 'vitest';
import { arriving, billed, config, count, event, held, iso, state } from './support.ts';

const stopped = { state: 'stopped' };
const vm = (quantity: number) => ({ items: { vm: quantity } });

function* orders<T>(items: T[]): Generator<T[]> {
  if (items.length === 0) yield [];
  for (const [index, first] of items.entries())
    for (const rest of orders(items.toSpliced(index, 1))) yield [first, ...rest];
}

describe('a second is billed once, in whatever order events arrive', () => {
  test.each([
    ['a resent interval: 10 h', [held('01-10', '01-10 10:00'), held('01-10', '01-10 10:00')], '10.00'],
    [
      'the larger quantity: 4 x 1 + 2 x 3 + 4 x 1',
      [held('01-10', '01-10 10:00'), held('01-10 04:00', '01-10 06:00', 3)],
      '14.00',
    ],
    [
      'a revision to 0: 10 - 2',
      [held('01-10', '01-10 10:00'), held('01-10 04:00', '01-10 06:00', 0, { revision: 1 })],
      '8.00',
    ],
    [
      'running over stopped: 2 x 1 + 8 x 0.1',
      [held('01-10', '01-10 10:00', 1, stopped), held('01-10', '01-10 02:00')],
      '2.80',
    ],
    [
      'quantity before state: 10 x 2 x 0.1',
      [held('01-10', '01-10 10:00', 2, stopped), held('01-10', '01-10 02:00')],
      '2.00',
    ],
    [
      'an interval over a state: 5 x 2 + 1 x 5',
      [state('01-10', 'running', vm(2)), state('01-10 06:00', 'deleted'), held('01-10', '01-10 01:00', 5)],
      '15.00',
    ],
    [
      'items are inherited: 2 x 3 + 4 x 3 x 0.1',
      [state('01-10', 'running', vm(3)), state('01-10 02:00', 'stopped'), state('01-10 06:00', 'deleted')],
      '7.20',
    ],
    ['a state expires: 1.5 h', [state('01-10', 'running', { ...vm(1), expires: iso('01-10 01:30') })], '1.50'],
    [
      'stopped wins a tie with running: 10 x 0.1',
      [state('01-10', 'stopped'), state('01-10', 'running', vm(1)), state('01-10 10:00', 'deleted')],
      '1.00',
    ],
    [
      'fractions of a second order states: 10 x 1',
      [
        state('01-10 00:00:00.25', 'stopped'),
        state('01-10 00:00:00.3', 'running', vm(1)),
        state('01-10 10:00', 'deleted'),
      ],
      '10.00',
    ],
    [
      'of two alike, the one that holds more: 10 x 4',
      [state('01-10', 'running', vm(4)), state('01-10', 'running', vm(2)), state('01-10 10:00', 'deleted')],
      '40.00',
    ],
    [
      'deleted wins a tie, and ends no interval: 3 h',
      [state('01-10', 'deleted'), state('01-10', 'running', vm(9)), held('01-10', '01-10 03:00')],
      '3.00',
    ],
    [
      'nothing accrues after a delete: 2 h',
      [state('01-10', 'running', vm(1)), state('01-10 02:00', 'deleted'), state('01-13', 'running', vm(1))],
      '2.00',
    ],
    [
      'even if it held nothing before: 1 call',
      [count('01-09', 1), state('01-10', 'deleted'), state('01-13', 'running', vm(1))],
      '1.00',
    ],
  ])('%s', async (_, events, total) => {
    for (const order of orders<object>(events)) {
      const late = order.map((one, index) => arriving(`01-2${index}`, one));
      const { invoices } = await billed(config({}, { vm: { price: 1, stoppedPrice: 0.1 } }), late);
      expect(invoices).toEqual({ '02-01': `usage_fee ${total}` });
    }
  });

  test.each([['01-10'], ['01-20']])('a state after a delete that arrives on %s raises one warning', async (arrival) => {
    const { warnings } = await billed(config(), [
      arriving(arrival, state('01-10', 'deleted')),
      state('01-13', 'running', vm(1)),
    ]);
    expect(warnings).toEqual(['state_after_delete']);
  });

  test('a count is counted once per account, source and id', async () => {
    const first = count('01-10', 5);
    const outputs = await billed(config(), [
      first,
      arriving('01-20', first),
      { ...first, source: 'other' },
      { ...first, subject: 'bolt' },
    ]);
    expect(outputs.of('invoice.issued').map(({ total }) => total)).toEqual(['10.00', '5.00']);
  });
});

describe('measures', () => {
  const of = (measure: string) => ({ calls: { measure, price: 1 } });
  const seats = (resource: string) => ({ resource, sku: 'calls' });
  test.each([
    ['sum: 3 + 8 + 5', of('sum'), [count('01-10', 3), count('01-11', 8), count('01-12', 5)], '16.00'],
    [
      'max of counts: 8',
      of('max'),
      [count('01-10', 3), count('01-11', 8), count('01-11', 2), count('01-12', 5)],
      '8.00',
    ],
    [
      'max held at once: 2 + 3',
      of('max'),
      [
        held('01-10', '01-12', 2, seats('a')),
        held('01-11', '01-13', 3, seats('b')),
        held('01-13', '01-14', 4, seats('c')),
      ],
      '5.00',
    ],
    [
      'unique: ann, bob',
      of('unique'),
      ['ann', 'bob', 'ann'].map((key, day) => count(`01-1${day}`, 9, { key })),
      '2.00',
    ],
    [
      'per month: 100 x 0.31 x 10 / 31 days',
      { vm: { per: 'month', price: 0.31 } },
      [held('01-10', '01-20', 100)],
      '10.00',
    ],
    [
      'roundUp by resource: 20 + 20 min -> 1 h, 61 min -> 2 h',
      { vm: { price: 1, roundUp: 'hour' } },
      [held('01-10', '01-10 00:20'), held('01-11', '01-11 00:20'), held('01-10', '01-10 01:01', 1, { resource: 'b' })],
      '3.00',
    ],
    [
      'only running time is rounded: 1 x 1 + 0.5 x 0.1',
      { vm: { price: 1, stoppedPrice: 0.1, roundUp: 'hour' } },
      [held('01-10', '01-10 00:15'), held('01-10 00:15', '01-10 00:45', 1, stopped)],
      '1.05',
    ],
    [
      'what never ran is billed exactly: 0.25 x 0.1',
      { vm: { price: 1, stoppedPrice: 0.1, roundUp: 'hour' } },
      [held('01-10', '01-10 00:15', 1, stopped)],
      '0.03',
    ],
    [
      'padding takes the last price: 0.25 x 1 + 0.75 x 2',
      { vm: { price: 1, roundUp: 'hour', changes: [{ from: '2026-01-11', price: 2 }] } },
      [held('01-10 23:45', '01-11 00:15')],
      '1.75',
    ],
    ['with no stoppedPrice the state is ignored: 2 h', {}, [held('01-10', '01-10 02:00', 1, stopped)], '2.00'],
  ])('%s', async (_, skus, events, total) => {
    expect((await billed(config({}, skus), events)).invoices).toEqual({ '02-01': `usage_fee ${total}` });
  });

  test.each([
    ['a count on a time SKU', {}, count('01-10', 4, { sku: 'vm' })],
    ['an interval on a sum SKU', {}, held('01-10', '01-10 04:00', 1, { sku: 'calls' })],
    ['a count with no key on a unique SKU', of('unique'), count('01-10', 4)],
    ['an unknown SKU', {}, count('01-10', 4, { sku: 'gpu' })],
    ['a SKU with no price', { calls: { measure: 'sum' } }, count('01-10', 4)],
  ])('%s is kept as unpriced', async (_, skus, usage) => {
    const outputs = await billed(config({}, skus), [usage]);
    expect(outputs.meters).toMatchObject([{ used: '4', unpriced: '4', amount: '0.00' }]);
    expect(outputs.warnings).toEqual(['unpriced']);
    expect(outputs.records[0]).toMatch(/x null = null$/);
  });

  test("another system's event feeds each SKU that names its type, once: 700 x 0.01 + 1 x 5", async () => {
    const skus = {
      tokens: { measure: 'sum', price: 0.01, event: { type: 'prompt', valueProperty: '$.usage.tokens' } },
      users: { measure: 'unique', price: 5, event: { type: 'prompt', keyProperty: '$.user' } },
    };
    const [first, second] = [300, 400].map((tokens) => event('prompt', '01-10', { user: 'ann', usage: { tokens } }));
    const outputs = await billed(config({}, skus), [first, first, second, event('other', '01-10', {})] as object[]);
    expect(outputs.invoices).toEqual({ '02-01': 'usage_fee 12.00' });
    expect(outputs.of('event.rejected')).toMatchObject([{ code: 'invalid_event' }]);
  });
});

describe('the horizon, 10 days behind an arrival on 20 January', () => {
  test.each([
    ['refuses a count behind it', count('01-09 23:59:59', 7), [false], {}],
    ['takes a count on it', count('01-10', 7), [], { '02-01': 'usage_fee 7.00' }],
    ['refuses an interval that ends on it', held('01-09', '01-10'), [false], {}],
    ['cuts an interval: 6 of 30 h', held('01-09', '01-10 06:00'), [true], { '02-01': 'usage_fee 6.00' }],
    [
      'starts a state from it: 22 days x 24 h',
      state('01-01', 'running', vm(1)),
      [true],
      { '02-01': 'usage_fee 528.00' },
    ],
  ])('%s', async (_, late, partial, invoices) => {
    const outputs = await billed(config({}, {}, { acceptLateDays: 10 }), [arriving('01-20', late)]);
    expect(outputs.invoices).toEqual(invoices);
    expect(outputs.of('event.rejected').map((one) => [one.code, one.partial])).toEqual(
      partial.map((cut) => ['too_late', cut]),
    );
  });

  test('ends a resource from it: 9 days x 24 h', async () => {
    const events = [state('01-01', 'running', vm(1)), arriving('01-20', state('01-02', 'deleted'))];
    expect((await billed(config({}, {}, { acceptLateDays: 10 }), events)).invoices).toEqual({
      '02-01': 'usage_fee 216.00',
    });
  });
});
