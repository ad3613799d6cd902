import { MemoryStore } from '@meterline/state';
import { expect, test } from 'vitest';
import { Comparison } from './comparison.ts';

const seen = (field, position, value) => ({ key: 'ledgers', field, position, value });

/** `write` stands for the replay's engine. */
function compare(first, last, ...sightings) {
  const pending = [];
  const comparison = new Comparison({ first, last, sightings }, new MemoryStore(), () => pending.splice(0));
  const write = (field, value, key = 'ledgers') => pending.push({ key, field, value });
  const found = async () => {
    await comparison.finish();
    return comparison.mismatches.map(({ field, detail }) => `${field}: ${detail}`);
  };
  return { comparison, write, found };
}

test('each field is held against the replay at the position at which it was read', async () => {
  const { comparison, write, found } = compare(1, 2, seen('a', 1, '1'), seen('b', 2, '2'), seen('c', 2, '1'));
  for (const position of [1, 2]) {
    for (const field of ['a', 'b', 'c']) write(field, String(position));
    await comparison.reach(position);
    comparison.endRecord();
  }
  expect(await found()).toEqual(['c: it is 1, and the log gives 2']);
});

test('a value from the middle of a long record agrees, but not one that only a later record gives', async () => {
  const { comparison, write, found } = compare(1, 1, seen('a', 1, '5'), seen('b', 1, '5'));
  await comparison.reach(1);
  write('a', '5');
  await comparison.step();
  write('a', '6');
  await comparison.step();
  comparison.endRecord();
  write('b', '5');
  await comparison.step();
  expect(await found()).toEqual(['b: it does not follow from the log']);
});

test('what Redis lacks is missing, unless it was deleted while Redis was read, or is no matter of the log', async () => {
  const { comparison, write, found } = compare(1, 2);
  write('lost', '1');
  write('deleted', '1');
  write('acme', '1', 'sequence-shifts');
  await comparison.reach(1);
  write('deleted', null);
  expect(await found()).toEqual(['lost: it is missing']);
});
