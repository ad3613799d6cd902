import { expect, test } from 'vitest';
import { Results } from './results.ts';

test('measurements take turns, and only the missing runs are made', async () => {
  const results = new Results({ runs: 3 });
  const made = [];
  const scale = (accounts) => [{ measure: 'scale', accounts }, async () => ({ seconds: made.push(accounts) })];
  await results.gather([scale(10)], 1);
  await results.gather([scale(10), scale(100)]);
  expect(made).toEqual([10, 100, 10, 100, 10, 100]);
  expect(results.find({ measure: 'scale' }).map(({ figures }) => figures.seconds)).toEqual([3, 4]);
});
