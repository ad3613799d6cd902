import { expect, test } from 'vitest';
import { SortedArrivals } from './sorted-arrivals.ts';

const textOf = (number) =>
  JSON.stringify({
    specversion: '1.0',
    id: `é😀${number}`,
    source: 's',
    type: 'usage.count',
    subject: 'a',
    time: '2026-01-15T09:30:00Z',
    data: { sku: 'calls' },
    ...(number % 1000 === 7 && { padding: 'x'.repeat(70_000) }),
  });

test.each([[220_000], [undefined]])('sorts by rank, and equal ranks as they came (runs of %s bytes)', (runBytes) => {
  const added = Array.from({ length: 20_000 }, (_, number) => ({
    rank: 8_204_889_599 - ((number * 7919) % 101),
    origin: { file: `file-${Math.floor(number / 3000)}`, line: number, ...(number % 3 === 0 && { nth: 2 }) },
    original: textOf(number),
  }));
  const sorted = new SortedArrivals(new Set(), runBytes);
  for (const { rank, origin, original } of added) sorted.add(rank, origin, original);
  const show = ({ origin, original }) => JSON.stringify([origin, original]);
  expect(Array.from(sorted, show)).toEqual(added.sort((a, b) => a.rank - b.rank).map(show));
  sorted.close();
});
