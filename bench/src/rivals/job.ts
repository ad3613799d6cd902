import type { Format } from '../workloads/workload.ts';

export type NodeRival = 'ceiling-reader' | 'ceiling-kafkajs' | 'per-event-redis';

/** What a rival's process is told, in a JSON file. */
export interface Job {
  name: string;
  /** For its local state. */
  folder: string;
  brokers: string;
  redisUrl: string;
  topic: string;
  format: Format;
  /** The end offset of each partition. */
  ends: number[];
  /** By account, how far its hours are shifted against UTC's. */
  offsetSeconds: Record<string, number>;
}

/** What it prints, one a line. */
export interface Report {
  atMs: number;
  events: number;
  finished?: boolean;
}

/** Meterline's control records are those with no key. */
export type Records = readonly { key: Buffer | null; value: Buffer | null }[];

/** Hands every record of these partitions to `handle`, and resolves at their ends. */
export type Fetcher = (job: Job, partitions: number[], handle: (records: Records) => unknown) => Promise<unknown>;
