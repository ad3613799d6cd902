import kafkajs from 'kafkajs';
import { expect, test } from 'vitest';
import { homePartition, murmur2 } from './home-partition.ts';

test.each([
  ['21', -973932308],
  ['foobar', -790332482],
  ['a-little-bit-long-string', -985981536],
  ['a-little-bit-longer-string', -1486304829],
  ['abc', 479470107],
])('murmur2 of %s is what Java gives', (key, hash) => {
  expect(murmur2(Buffer.from(key))).toBe(hash);
});

test('names of any length and script land where kafkajs puts them', () => {
  const stock = kafkajs.Partitioners.DefaultPartitioner();
  const partitionMetadata = Array.from({ length: 97 }, (_, partitionId) => ({ partitionId, leader: 1 }));
  const letters = [...'acme-é账户😀-ÿ0123456789'];
  for (const key of letters.map((_, length) => letters.slice(0, length).join(''))) {
    expect(homePartition(key, 97)).toBe(stock({ topic: 't', partitionMetadata, message: { key } }));
  }
});
