// A worker's state in the checkpoints topic: chunks of packed writes, to be applied in order. A chunk is cut into
// records, all but the last of which have a plus sign after their key. Other writers' records may lie between them.
import { createHash, randomUUID } from 'node:crypto';

import { Halt, packWrites, unpackWrites, type Write } from '@meterline/store';
import type { Deployment } from '../deployment.ts';
import type { Half } from '../notes.ts';

const CHUNK_BYTES = 2 ** 20;
const RECORD_BYTES = 500_000;

async function* toChunks(pages: AsyncIterable<readonly Write[]>): AsyncGenerator<Buffer> {
  let [pieces, bytes]: [Buffer[], number] = [[], 0];
  for await (const page of pages) {
    const piece = packWrites(page);
    pieces.push(piece);
    if ((bytes += piece.length) < CHUNK_BYTES) continue;
    yield Buffer.concat(pieces);
    [pieces, bytes] = [[], 0];
  }
  yield Buffer.concat(pieces);
}

/** A field that a page deletes must not be set by a later one. `check` may stop the writing between two chunks. */
export async function writeCheckpointData(
  { kafka, topics }: Deployment,
  partition: number,
  pages: AsyncIterable<readonly Write[]>,
  check?: () => Promise<void>,
): Promise<Half['data']> {
  const data = { key: randomUUID(), from: Infinity, to: 0, bytes: 0 };
  const hash = createHash('sha256');
  // Its own, so that outputs do not wait behind it.
  const producer = kafka.producer();
  try {
    for await (const chunk of toChunks(pages)) {
      await check?.();
      hash.update(chunk);
      data.bytes += chunk.length;
      for (let at = 0; at === 0 || at < chunk.length; at += RECORD_BYTES) {
        const key = at + RECORD_BYTES < chunk.length ? `${data.key}+` : data.key;
        const value = chunk.subarray(at, at + RECORD_BYTES);
        const [result] = await producer.send([{ topic: topics.checkpoints, partition, key, value }]);
        const offset = result?.baseOffset ?? 0;
        [data.from, data.to] = [Math.min(data.from, offset), offset + 1];
      }
    }
  } finally {
    await producer.close();
  }
  return { ...data, digest: hash.digest('hex') };
}

/** Nothing that it gives may be relied on until it has ended: only then is the digest checked. */
export async function* readCheckpointData(
  { kafka, topics }: Deployment,
  partition: number,
  { data, marker, role }: Half,
): AsyncGenerator<Write[]> {
  const damaged = new Halt(
    `${role}'s checkpoint at offset ${marker.offset} is damaged in ${topics.checkpoints}. Go back to an earlier state with "meterline rebuild"`,
  );
  const hash = createHash('sha256');
  const pieces: Buffer[] = [];
  const unpack = () => {
    try {
      return unpackWrites(Buffer.concat(pieces.splice(0)));
    } catch {
      throw damaged;
    }
  };
  for await (const records of kafka.readRange(topics.checkpoints, partition, data.from, data.to)) {
    for (const { key, value } of records) {
      if (!value || !String(key).startsWith(data.key)) continue;
      hash.update(value);
      pieces.push(value);
      if (String(key) === data.key) yield unpack();
    }
  }
  if (hash.digest('hex') !== data.digest) throw damaged;
}
