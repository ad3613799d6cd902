import { expect, test } from 'vitest';
import { Spool } from './spool.ts';

test.each([0, 3, 5000])('%i values come back in order, twice', (length) => {
  const values = Array.from({ length }, (_, index) => ({ index, text: 'é'.repeat(500) }));
  const spool = new Spool();
  for (const value of values) spool.add(value);
  expect([[...spool.read()], [...spool.read()]]).toEqual([values, values]);
  spool.close();
});
