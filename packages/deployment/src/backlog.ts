import { setTimeout as sleep } from 'node:timers/promises';
import { Halt, type PartitionStatus, type Role } from '@meterline/store';
import type { Deployment } from './deployment.ts';

export const ROLES = ['windowing', 'month-close'] as const;

export interface PartitionBacklog extends PartitionStatus {
  role: Role;
  partition: number;
  /** The bounds of its input in Kafka. */
  start: number;
  end: number;
}

export const inputOf = ({ topics }: Deployment, role: Role) => (role === 'windowing' ? topics.usage : topics.feed);

/** Where each of a worker's partitions stands. It needs no worker to be alive. */
export async function readBacklog(deployment: Deployment, role: Role): Promise<PartitionBacklog[]> {
  const bounds = await deployment.kafka.offsets(inputOf(deployment, role));
  const read = bounds.filter(({ partition }) => role === 'windowing' || partition < deployment.shards);
  return Promise.all(
    read.map(async (one) => ({ role, ...one, ...(await deployment.store(role, one.partition).status()) })),
  );
}

const POLL_MS = 100;

/** Resolves once both workers have published all that follows from what is in the usage topic now. */
export async function awaitWorkers(
  deployment: Deployment,
  onProgress?: (role: Role, records: number) => void,
): Promise<void> {
  // Windowing comes twice, because its first pass may forward records to their home partitions.
  for (const role of ['windowing', 'windowing', 'month-close'] as const) {
    let backlog = await readBacklog(deployment, role);
    const ends = backlog.map(({ end }) => end);
    for (;;) {
      const stopped = backlog.find(({ alarm }) => alarm);
      if (stopped) throw new Halt(`${role} partition ${stopped.partition} has stopped: ${stopped.alarm}`);
      const left = backlog.reduce(
        (sum, { partition, published }) => sum + Math.max(0, (ends[partition] ?? 0) - published),
        0,
      );
      const isReplaying = role === 'month-close' && backlog.some(({ figures }) => figures.replayUntil);
      if (left === 0 && !isReplaying) break;
      onProgress?.(role, left);
      await sleep(POLL_MS);
      backlog = await readBacklog(deployment, role);
    }
  }
}
