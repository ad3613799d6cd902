// Reading a partition's whole state while its worker goes on writing.
import type { Write } from '@meterline/state';
import readScript from './lua/read.lua?raw';
import { mastersOf } from './masters.ts';
import { toEntries, type PartitionStore } from './partition-store.ts';
import { decodeOutbox, decodeValue, type OutboxMessage } from './values.ts';

type Answer = [marker: Buffer | null, ...hashes: [cursor: Buffer, flat: Buffer[]][]];

/** Fields that were read in one instant, with the value that the marker then had. */
export interface MarkedRead {
  marker: string | undefined;
  fields: (Write & { value: string })[];
  /** Where to go on in the last key; "0" at its end. */
  cursor: string;
}

/** The keys that hold the engine's documents. */
export async function listKeys({ redis, prefix }: PartitionStore): Promise<string[]> {
  const keys = new Set<string>();
  for (const node of mastersOf(redis)) {
    for await (const found of node.scanStream({ match: `${prefix}*`, count: 2000 })) {
      for (const key of found as string[]) keys.add(key.slice(prefix.length));
    }
  }
  return [...keys].filter((key) => key !== 'meta' && key !== 'outbox');
}

/** Reads the keys whole, or with a `cursor`, one page. */
export async function readMarked(
  { redis, prefix }: PartitionStore,
  [markerKey, markerField]: readonly [key: string, field: string],
  keys: readonly string[],
  cursor = 'all',
): Promise<MarkedRead> {
  if (!('meterlineRead' in redis)) redis.defineCommand('meterlineRead', { lua: readScript });
  const scripts = redis as unknown as { meterlineReadBuffer(call: (string | number)[]): Promise<Answer> };
  const all = [markerKey, ...keys].map((key) => prefix + key);
  const [marker, ...hashes] = await scripts.meterlineReadBuffer([all.length, ...all, markerField, cursor]);
  return {
    marker: marker ? decodeValue(marker) : undefined,
    fields: keys.flatMap((key, at) =>
      toEntries(hashes[at]?.[1] ?? []).map(([field, value]) => ({ key, field, value })),
    ),
    cursor: hashes.at(-1)?.[0].toString() ?? '0',
  };
}

/** The messages that are committed, but perhaps not published. */
export async function readOutbox({ redis, prefix }: PartitionStore): Promise<OutboxMessage[]> {
  const stored = await redis.hvalsBuffer(`${prefix}outbox`);
  return stored.flatMap((bytes) => decodeOutbox(0, bytes).messages);
}
