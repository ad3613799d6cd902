import type { Role } from '@meterline/store';
import { readControl } from '../control.ts';
import type { Deployment } from '../deployment.ts';
import { readNotes, type Half, type ReadNote } from '../notes.ts';

/** Both workers' state as of one record of a shard's log. Half of one is nothing. */
export interface Checkpoint extends Record<Role, Half> {
  id: number;
  /** The earlier of its halves' formats. */
  format: number;
}

const KEPT = 2;

const dataStart = (checkpoint: Checkpoint) =>
  Math.min(checkpoint.windowing.data.from, checkpoint['month-close'].data.from);

function pairUp(notes: readonly ReadNote[]): Checkpoint[] {
  let complete: Checkpoint[] = [];
  const halves = new Map<string, Partial<Record<Role, Half & { format: number }>>>();
  for (const note of notes) {
    if (note.type === 'discard') {
      complete = complete.filter(({ id }) => id === note.except);
      halves.clear();
    }
    if (note.type !== 'checkpoint') continue;
    const name = JSON.stringify([note.generation, note.marker.offset, note.marker.sentAtMs]);
    const pair = { ...halves.get(name), [note.role]: note };
    if (pair.windowing && pair['month-close']) {
      const format = Math.min(pair.windowing.format, pair['month-close'].format);
      complete.push({ ...(pair as Record<Role, Half>), id: note.id, format });
      halves.delete(name);
    } else halves.set(name, pair);
  }
  return complete;
}

/** A shard's complete checkpoints whose data Kafka still has, the oldest first. */
export async function listCheckpoints(deployment: Deployment, shard: number): Promise<Checkpoint[]> {
  const complete = pairUp(await readNotes(deployment, shard));
  if (complete.length === 0) return [];
  const { start = 0 } = (await deployment.kafka.offsets(deployment.topics.checkpoints))[shard] ?? {};
  return complete.filter((checkpoint) => dataStart(checkpoint) >= start);
}

/** A log that lost its last records gives their offsets to others, so the marker is looked for. */
async function hasMarker({ kafka, signer, topics }: Deployment, shard: number, { marker }: Half): Promise<boolean> {
  for await (const [record] of kafka.readRange(topics.usage, shard, marker.offset, marker.offset + 1)) {
    const control = record && readControl(signer, topics.usage, shard, record);
    if (control?.type === 'checkpoint') return control.sentAtMs === marker.sentAtMs;
  }
  return false;
}

/** Those from which the usage log goes on, the oldest first. */
export async function usableCheckpoints(deployment: Deployment, shard: number): Promise<Checkpoint[]> {
  const checkpoints = await listCheckpoints(deployment, shard);
  const { start = 0, end = 0 } = (await deployment.kafka.offsets(deployment.topics.usage))[shard] ?? {};
  const usable: Checkpoint[] = [];
  for (const checkpoint of checkpoints) {
    const { position } = checkpoint.windowing;
    if (position < start || position > end) continue;
    if (position === start || (await hasMarker(deployment, shard, checkpoint.windowing))) usable.push(checkpoint);
  }
  return usable;
}

/** Deletes the data of all but the latest ones, and with it that of the unfinished ones before them. */
export async function dropOldCheckpoints(deployment: Deployment, shard: number): Promise<void> {
  const { kafka, topics } = deployment;
  const kept = (await listCheckpoints(deployment, shard)).slice(-KEPT);
  if (kept.length === 0) return;
  const before = Math.min(...kept.map(dataStart));
  const { start = 0 } = (await kafka.offsets(topics.checkpoints))[shard] ?? {};
  if (start < before) await kafka.deleteRecords(topics.checkpoints, shard, before);
}
