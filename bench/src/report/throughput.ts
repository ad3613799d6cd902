import { CONTENDERS } from '../contenders/names.ts';
import type { Results, Summary } from '../results.ts';
import { fixed, megabytes, table } from './format.ts';
import { TOPICS, allRatios } from './ratios.ts';

function toRow({ workload, format, contender = 'meterline', parallelism, figures, runs }: Summary): string[] {
  const speeds = runs.map(({ eventsPerSecond = NaN }) => eventsPerSecond);
  return [
    `(${workload}) ${format}`,
    contender,
    fixed(parallelism),
    fixed(figures.eventsPerSecond),
    `${runs.length}: ${fixed(Math.min(...speeds))} to ${fixed(Math.max(...speeds))}`,
    fixed(figures.eventsPerCpuSecond),
    megabytes(figures.peakRssBytes),
  ];
}

export function throughputTables(results: Results, events: number): string[] {
  const best = TOPICS.flatMap((topic) =>
    CONTENDERS.flatMap((contender) => results.best({ events, ...topic, contender }) ?? []),
  );
  const ratios = allRatios(results, events).map((row) => [
    `(${row.workload}) ${row.format}`,
    ...[row.vsKafkaStreams, row.vsKafkaStreamsNoDedup, row.vsCeiling, row.vsPlainKafkajs, row.vsPerEventRedis].map(
      (ratio) => fixed(ratio, 2),
    ),
  ]);
  return [
    ...table(['Workload', 'Contender', 'Parallelism', 'Events/s', 'Runs', 'Events/CPU-s', 'Peak RSS'], best.map(toRow)),
    ...table(
      ['Meterline against', 'Kafka Streams', 'Without dedup', 'Ceiling', 'Plain kafkajs', 'Per-event Redis'],
      ratios,
    ),
  ];
}
