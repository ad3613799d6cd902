import type { LogRecord, SendResult } from '@meterline/kafka';
import type { Reader } from '@meterline/state';
import type { Batch, Lease, PartitionStatus, OutboxMessage } from '@meterline/store';

/** The key and field of a processor's own state, which every `drain` must write. */
export const STREAM = ['shard', 'stream'] as const;

/** What a worker does with one partition's records. It is dropped after any failure, and opened again from the store. */
export interface Processor {
  /** Where to start reading if nothing was ever committed. */
  readonly firstOffset: number;
  /** Whether enough has piled up that a commit should not wait. */
  readonly isFull: boolean;
  /** Yields, wherever a commit is possible, the offset from which to carry on after it. */
  process(records: readonly LogRecord[]): AsyncIterable<number>;
  /** What changed since the last call. */
  drain(): Omit<Batch, 'offset'>;
  published?(messages: readonly OutboxMessage[], results: readonly SendResult[]): void;
}

export interface OpenedPartition {
  partition: number;
  store: Reader;
  /** As of the last commit. */
  figures: PartitionStatus['figures'];
}

/** Undefined if the partition cannot be started yet. It may restore state under the lease, which moves the position. */
export type OpenProcessor = (
  opened: OpenedPartition & { lease: Lease; signal: AbortSignal },
) => Promise<Processor | undefined>;
