import type { ContenderName } from '../contenders/names.ts';
import type { Results } from '../results.ts';
import { FORMATS, WORKLOADS, type Format, type WorkloadName } from '../workloads/workload.ts';

export const TOPICS = WORKLOADS.flatMap((workload) => FORMATS.map((format) => ({ workload, format })));

/** Meterline's throughput over each rival's. NaN where either was not measured. */
export function ratiosOf(results: Results, topic: { events: number; workload: WorkloadName; format: Format }) {
  const speed = (contender: ContenderName) => results.best({ ...topic, contender })?.figures.eventsPerSecond ?? NaN;
  const eventsPerSecond = speed('meterline');
  const ceilings = [speed('ceiling-reader'), speed('ceiling-kafkajs')].filter(Number.isFinite);
  return {
    eventsPerSecond,
    vsKafkaStreams: eventsPerSecond / speed('kafka-streams'),
    vsKafkaStreamsNoDedup: eventsPerSecond / speed('kafka-streams-no-dedup'),
    vsCeiling: ceilings.length ? eventsPerSecond / Math.max(...ceilings) : NaN,
    vsPlainKafkajs: eventsPerSecond / speed('ceiling-kafkajs'),
    vsPerEventRedis: eventsPerSecond / speed('per-event-redis'),
  };
}

export const allRatios = (results: Results, events: number) =>
  TOPICS.map((topic) => ({ ...topic, ...ratiosOf(results, { events, ...topic }) })).filter(
    (row) => row.eventsPerSecond,
  );

/** What `--json` prints: the ratios of (a) at the top, then those of every topic. What was not measured is null. */
export function headline(results: Results, events: number, format: Format) {
  return {
    events,
    format,
    ...ratiosOf(results, { events, workload: 'a', format }),
    redisGrowthAt10x: results.find({ measure: 'growth', events })[0]?.figures.growth ?? null,
    workloads: allRatios(results, events),
    machines: results.machines,
  };
}
