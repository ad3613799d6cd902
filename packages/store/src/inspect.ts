// Reading a partition's whole state while its worker goes on writing.
import type { Write } from '@meterline/state';
import { toEntries, type PartitionStore } from './partition-store.ts';
import { runScript } from './scripts.ts';
import { decodeOutbox, decodeValue, type OutboxMessage } from './values.ts';

type Answer = [marker: Buffer | null, ...hashes: [cursor: Buffer, flat: Buffer[]][]];

/** Fields that were read in one instant, with the value that the marker then had. */
export interface MarkedRead {
  marker: string | undefined;
  fields: (Write & { value: string })[];
  /** Where to go on in the last key; "0" at its end. */
  cursor: string;
}

/** Reads the keys whole, or with a `cursor`, one page. */
export async function readMarked(
  { redis, prefix }: PartitionStore,
  [markerKey, markerField]: readonly [key: string, field: string],
  keys: readonly string[],
  cursor = 'all',
): Promise<MarkedRead> {
  const all = [markerKey, ...keys].map((key) => prefix + key);
  const [marker, ...hashes] = await runScript<Answer>(redis, 'read', all, [markerField, cursor], { asBytes: true });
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
