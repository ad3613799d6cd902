import { expect, test } from 'vitest';
import { accountOf, describeDifference } from './meaning.ts';

const differenceOf = (found, expected) => describeDifference(JSON.stringify(found), JSON.stringify(expected));

test('a difference is named by its path, with both values', () => {
  expect(differenceOf({ a: { lines: [{ amount: '1' }] } }, { a: { lines: [{ amount: '2' }] } })).toBe(
    'a.lines.0.amount is "1", and the log gives "2"',
  );
  expect(differenceOf({ a: 1 }, { a: 1, b: 2 })).toBe('b is nothing, and the log gives 2');
  expect(describeDifference(null, '{}')).toBe('it is missing');
  expect(describeDifference('{}', null)).toBe('it does not follow from the log');
  expect(describeDifference('{', '{}')).toBe('it is not valid JSON');
});

test('what depends only on restarts is no difference', () => {
  expect(differenceOf({ a: 1, b: 2 }, { b: 2, a: 1 })).toBeUndefined();
  expect(differenceOf({ skus: ['a', 'b'] }, { skus: ['b', 'a'] })).toBeUndefined();
  expect(differenceOf({ totals: [['a'], ['b']] }, { totals: [['b'], ['a']] })).toBeUndefined();
  expect(differenceOf({ generation: 0 }, { generation: 7 })).toBeUndefined();
});

test('but the order of other lists is one, and so is a generation further in', () => {
  expect(differenceOf({ lines: [{ a: 1 }, { a: 2 }] }, { lines: [{ a: 2 }, { a: 1 }] })).toContain('lines.0.a');
  expect(differenceOf({ a: { generation: 0 } }, { a: { generation: 7 } })).toContain('a.generation');
});

test.each([
  ['ledgers', 'acme', 'acme'],
  ['books:cat%3A%7Bx%7D', 'books', 'cat:{x}'],
  ['books:%', 'books', '%'],
  ['shard', 'state', undefined],
])('%s %s belongs to %s', (key, field, account) => expect(accountOf({ key, field })).toBe(account));
