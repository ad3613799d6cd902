import { expect, test } from 'vitest';
import { referenceOf } from './issued.ts';

test('references are short, plain and distinct, whatever the names', () => {
  const names = ['a', 'a-000001', 'CN-a', 'ann@example.com', 'bob@example.com', '株式会社', 'x'.repeat(512)];
  const references = names.flatMap((name) => [
    referenceOf('INV', name, 1),
    referenceOf('INV', name, 2),
    referenceOf('CN', name, 1),
  ]);
  expect(new Set(references).size).toBe(references.length);
  expect(references.filter((reference) => !/^[\w.+-]{1,51}$/.test(reference))).toEqual([]);
});
