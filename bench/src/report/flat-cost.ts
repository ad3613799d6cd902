import type { Results } from '../results.ts';
import { fixed, megabytes } from './format.ts';

type Row = [measure: string, figure: string];

/** The rows of the measures `ids` and `large-bill`. */
export function flatCostRows(results: Results): Row[] {
  const ids = results.find({ measure: 'ids' }).flatMap(({ figures }): Row[] => {
    const { millions = NaN, cpuSeconds1 = NaN } = figures;
    const million = (nth: number): Row => {
      const [cpu = NaN, traffic] = [figures[`cpuSeconds${nth}`], figures[`trafficPerCount${nth}`]];
      const figure = `${fixed(cpu, 2)} CPU-s, ${fixed(cpu / cpuSeconds1, 2)}x the first; ${fixed(traffic)} bytes of Redis traffic a count`;
      return [`Ids into one shard, million ${nth}`, figure];
    };
    return [
      ...[...new Set([1, Math.min(10, millions), millions])].map(million),
      [
        `Bytes for each of ${millions} million ids`,
        `${fixed(figures.redisBytesPerId, 1)} in Redis, ${fixed(figures.workerBytesPerId, 2)} in the worker`,
      ],
      ['Opening that shard', `${fixed(figures.restartSeconds, 1)} s, ${megabytes(figures.restartBytes)} read`],
    ];
  });
  const bills = results
    .find({ measure: 'large-bill' })
    .map(({ figures, case: name }): Row => [
      `bill on ${name}`,
      `${fixed(figures.seconds, 1)} s, ${fixed(figures.cpuSeconds, 1)} CPU-s, ${megabytes(figures.peakRssBytes)}`,
    ]);
  return [...ids, ...bills];
}
