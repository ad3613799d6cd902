// The notes topic: a few small, signed records a day about each shard, which must outlive both Redis and the usage log.
import { FORMAT, type Role } from '@meterline/store';
import type { Deployment } from './deployment.ts';
import { checkFormat } from './format.ts';

/** A request for a checkpoint: a control record at this offset of the usage topic. */
export interface Marker {
  offset: number;
  sentAtMs: number;
}

/** One worker's part of a checkpoint. It is noted once all of its data is in the checkpoints topic. */
export interface Half {
  type: 'checkpoint';
  role: Role;
  marker: Marker;
  /** The feed's generation, and the input offset to go on from in it. */
  generation: number;
  position: number;
  figures: Record<string, number>;
  /** The key of its records, the offsets between which they lie, and the SHA-256 of their values. */
  data: { key: string; from: number; to: number; bytes: number; digest: string };
}

export type Note =
  | Half
  /** The checkpoints noted so far are void, but for the one with this id. */
  | { type: 'discard'; except: number | undefined }
  /** In partition 0. It counts only if it names the version before it, so that of two writers one wins. */
  | { type: 'zone-data'; version: string; replaces: string | undefined };

/** `id` is the note's offset, and `format` that of the version which wrote it. */
export type ReadNote = Note & { id: number; format: number };

const SIGNATURE_HEADER = 'meterline-note';
const known = new WeakMap<Deployment, Map<number, { end: number; notes: ReadNote[] }>>();

export async function writeNote({ producer, signer, topics }: Deployment, partition: number, note: Note) {
  const value = JSON.stringify({ format: FORMAT, ...note });
  const headers = { [SIGNATURE_HEADER]: signer.sign(['note', partition], value), ...signer.signedWith(value) };
  await producer.send([{ topic: topics.notes, partition, value, headers }]);
}

/** A shard's notes, in order. Where no secret is set, as `status` allows, they are taken on trust. */
export async function readNotes(deployment: Deployment, partition: number): Promise<ReadNote[]> {
  const { kafka, signer, topics, settings } = deployment;
  const cache = known.get(deployment) ?? new Map<number, { end: number; notes: ReadNote[] }>();
  known.set(deployment, cache);
  // The topic may be missing until `init` or a worker has made it.
  if (cache.size === 0 && (await kafka.partitionCount(topics.notes)) === undefined) return [];
  const { start = 0, end = 0 } = (await kafka.offsets(topics.notes))[partition] ?? {};
  const cached = cache.get(partition);
  const before = cached && cached.end <= end ? cached : { end: 0, notes: [] };
  if (before.end === end) return before.notes;
  const notes = [...before.notes];
  for await (const records of kafka.readRange(topics.notes, partition, Math.max(start, before.end), end)) {
    for (const { value, headers, offset } of records) {
      const signature = headers?.[SIGNATURE_HEADER];
      if (!value || !signature) continue;
      signer.checkSecretIsKnown({ value, headers });
      if (settings.secrets.length > 0 && !signer.verify(['note', partition], value, signature)) continue;
      const note = JSON.parse(value.toString()) as Note & { format: number };
      checkFormat(note.format, `a record in ${topics.notes}`);
      notes.push({ ...note, id: offset });
    }
  }
  cache.set(partition, { end, notes });
  return notes;
}
