import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, count, event, held, january, payment, state } from './support.ts';

const bySecond = config({}, { vm: { price: 3600 } });
const beat = (from, to, quantity = 1, more = {}) => held(`2026-01-10T${from}Z`, `2026-01-10T${to}Z`, quantity, more);

describe('an interval that ends partway into a second', () => {
  test.each([
    ['loses it when alone', [beat('09:00:00.5', '09:00:02.5')], '2.00'],
    ['keeps it before another interval', [beat('09:00:00', '09:00:01.99'), beat('09:00:02.01', '09:00:03.01')], '3.00'],
    ['keeps it at its own quantity', [beat('09:00:00', '09:00:01.99', 5), beat('09:00:02', '09:00:03')], '11.00'],
    ['loses it before a gap', [beat('09:00:00', '09:00:01.99'), beat('09:00:03', '09:00:04')], '2.00'],
    [
      'yields to any whole claim',
      [beat('09:00:00', '09:00:01.99', 5, { revision: 3 }), beat('09:00:01', '09:00:03')],
      '7.00',
    ],
    [
      'is not kept by a state',
      [
        beat('09:00:00', '09:00:01.99'),
        state('01-10 09:00:02', 'running', { items: { vm: 1 }, expires: '2026-01-10T09:00:03Z' }),
      ],
      '2.00',
    ],
    ["keeps an hour's last second", [beat('09:59:58', '09:59:59.99'), beat('10:00:00.01', '10:00:01.01')], '3.00'],
    ["keeps an hour's first second", [beat('09:59:59', '10:00:00.99'), beat('10:00:01.01', '10:00:02.01')], '3.00'],
    [
      'keeps it when the next hour comes late',
      [beat('09:59:58', '09:59:59.99'), arriving('01-20', beat('10:00:00', '10:00:01'))],
      '3.00',
    ],
    [
      'keeps it when it comes late itself',
      [arriving('01-20', beat('09:59:58', '09:59:59.99')), held('01-10 10:00', '01-10 11:00')],
      '3602.00',
    ],
  ])('%s', async (_, events, total) => {
    expect(await january(bySecond, events)).toEqual([total]);
    expect(await january(bySecond, [...events, ...events].reverse())).toEqual([total]);
  });
});

describe('counts', () => {
  const raw = (data, more = {}) => ({ ...event('usage.count', '01-10', { sku: 'calls', ...data }), ...more });
  const again = (first, data) => arriving('01-11', { ...first, data: { ...first.data, ...data } });
  const first = count('01-10', 5);

  test.each([
    ['no quantity is 1', [raw({})], ['1.00']],
    ['a note is no quantity', [raw({ quality: 720, path: '/a' })], ['1.00']],
    ['null is 1, with a warning', [raw({ quantity: null })], ['1.00', 'quantity_assumed']],
    ['null beside a key is usual', [raw({ quantity: null, key: 'ann' })], ['1.00']],
    ['so is a number under a word that could mean it', [raw({ value: 500 })], ['1.00', 'quantity_assumed']],
    ...['qty', 'Quantity', 'QTY', 'quantiy', 'quanitty', 'quantity_'].map((key) => [
      `${key} is refused, however often it comes`,
      Array.from({ length: 300 }, () => raw({ [key]: 500 })),
      ['no invoice', ...Array(300).fill('invalid_event')],
    ]),
    ['a quantity beside data is refused', [raw({}, { quantity: 500 })], ['no invoice', 'invalid_event']],
    ['a true repeat is silent', [first, again(first, { quantity: '5.0' })], ['5.00']],
    ['another quantity is reported', [first, again(first, { quantity: 6 })], ['5.00', 'conflicting_duplicate']],
    ['so is another revision', [first, again(first, { revision: 1 })], ['5.00', 'conflicting_duplicate']],
    ['one id counts for each SKU', [first, again(first, { sku: 'mail' })], ['10.00']],
  ])('%s', async (_, events, expected) => {
    expect(await january(config({}, { mail: { measure: 'sum', price: 1 } }), events)).toEqual(expected);
  });

  test('a flood of conflicts gives 20 warnings a day, and the last says so', async () => {
    const counts = Array.from({ length: 50 }, () => count('01-10', 1));
    const repeats = ['01-11', '01-12'].flatMap((day) =>
      counts.map((one) => arriving(day, again(one, { quantity: 2 }))),
    );
    const outputs = await billed(config(), [...counts, ...repeats]);
    const warnings = outputs.events.filter(({ type }) => type === 'warning.raised');
    expect(new Set(warnings.map(({ id }) => id)).size).toBe(40);
    expect(warnings).toHaveLength(40);
    expect(warnings[19].data.message).toContain('No more of these are reported for this day');
  });
});

describe("another system's events", () => {
  const sku = (type, valueProperty) => ({ measure: 'sum', price: 1, event: { type, valueProperty } });
  const skus = { a: sku('llm', '$.a'), b: sku('llm', '$.b'), returns: sku('usage.reversal', '$.parcels') };

  test.each([
    ['are metered for each SKU', 'llm', { a: 1, b: 2 }, ['3.00']],
    ['or for those whose property they have', 'llm', { b: 2 }, ['2.00', 'property_missing']],
    ['and can use', 'llm', { a: -1, b: 2 }, ['2.00', 'property_missing']],
    ['and are rejected with none', 'llm', { c: 2 }, ['no invoice', 'invalid_event']],
    ['keep a name that is built in too', 'usage.reversal', { parcels: 4 }, ['4.00']],
  ])('%s', async (_, type, data, expected) => {
    expect(await january(config({}, skus), [event(type, '01-10', data)])).toEqual(expected);
  });
});

describe('money', () => {
  const paid = payment('01-10', 10);

  test.each([
    [
      'a repeat with another amount is reported',
      [paid, arriving('01-11', { ...paid, data: { amount: 11 } })],
      ['0.00', 'conflicting_duplicate'],
    ],
    [
      'another currency is rejected',
      [paid, event('payment.received', '01-10', { amount: 1, currency: 'jpy' })],
      ['0.00', 'invalid_event'],
    ],
  ])('%s', async (_, events, expected) => {
    expect(await january(config(), events)).toEqual(expected);
  });

  test('a refund may have the id of its payment', async () => {
    const session = await Session.open(config());
    await session.at('01-10', paid, { ...paid, type: 'payment.refunded', data: { amount: 4 } });
    await session.at('01-11');
    expect(await session.read((view) => view.summary().balance)).toBe('6.00');
  });
});

describe("an account's end", () => {
  const running = state('01-01', 'running', { items: { vm: 1 } });

  test('in mid-hour stops accrual there, and later usage is warned of', async () => {
    const outputs = await billed(config({ end: '2026-01-02T00:30:00Z' }), [running, count('01-02 00:45', 7)], '03-02');
    expect([outputs.invoices, outputs.warnings]).toEqual([{ '01-02 00:30': 'usage_fee 24.50' }, ['after_account_end']]);
  });

  test('that is backdated takes back what had accrued, and removing it bills everything again', async () => {
    const session = await Session.open(config());
    await session.at('01-01', running);
    await session.edit('01-05', config({ end: '2026-01-03' }));
    await session.at('01-06', count('01-06', 7));
    await session.edit('01-10', config());
    await session.at('03-02');
    expect(session.invoices).toEqual({
      '01-03': 'usage_fee 48.00',
      '03-01': 'usage_fee 672.00, usage_correction(01-01) 703.00',
    });
  });
});
