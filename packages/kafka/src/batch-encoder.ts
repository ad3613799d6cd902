import { crc32c } from '@node-rs/crc32';
import { BATCH, BATCH_MAGIC } from './batch-layout.ts';
import { CODECS, COMPRESSIONS, type Compression } from './compression.ts';

type Bytes = Buffer | string;

export interface RecordContent {
  key?: Bytes | null;
  value: Bytes | null;
  headers?: Record<string, Bytes>;
}

/** What lets a broker recognise a batch that it already has. */
export interface BatchIdentity {
  producerId: bigint;
  producerEpoch: number;
  baseSequence: number;
}

/** Below the broker's default limit of 1 MiB a batch. */
const MAX_BODY_BYTES = 900_000;
const MIN_COMPRESSED_BYTES = 512;

const lengthOf = (bytes: Bytes | null | undefined): number =>
  typeof bytes === 'string' ? Buffer.byteLength(bytes) : (bytes?.length ?? -1);

/** The size of a zigzag varint of -1 or more. */
const varintBytes = (value: number): number => (value < 64 ? 1 : Math.ceil((33 - Math.clz32(value)) / 7));

const fieldBytes = (length: number): number => varintBytes(length) + Math.max(length, 0);

function headerBytes(headers: RecordContent['headers']): number {
  if (!headers) return 1;
  const entries = Object.entries(headers);
  return entries.reduce(
    (sum, [name, value]) => sum + fieldBytes(lengthOf(name)) + fieldBytes(lengthOf(value)),
    varintBytes(entries.length),
  );
}

class BodyWriter {
  #bytes = Buffer.allocUnsafe(2048);
  #at = 0;
  count = 0;

  get body(): Buffer {
    return this.#bytes.subarray(0, this.#at);
  }

  /** Appends the record unless it would overfill the batch. A batch always takes its first record. */
  append({ key, value, headers }: RecordContent): boolean {
    const keyLength = lengthOf(key);
    const valueLength = lengthOf(value);
    const length = 2 + varintBytes(this.count) + fieldBytes(keyLength) + fieldBytes(valueLength) + headerBytes(headers);
    const end = this.#at + fieldBytes(length);
    if (end > MAX_BODY_BYTES && this.count > 0) return false;
    if (end > this.#bytes.length) this.#grow(end);
    this.#varint(length);
    this.#varint(0); // attributes
    this.#varint(0); // time since the batch's own
    this.#varint(this.count++);
    this.#field(key, keyLength);
    this.#field(value, valueLength);
    if (headers) this.#headers(Object.entries(headers));
    else this.#varint(0);
    return true;
  }

  #grow(neededBytes: number): void {
    const larger = Buffer.allocUnsafe(Math.max(neededBytes, Math.min(this.#bytes.length * 8, MAX_BODY_BYTES)));
    this.#bytes.copy(larger, 0, 0, this.#at);
    this.#bytes = larger;
  }

  #varint(value: number): void {
    let rest = ((value << 1) ^ (value >> 31)) >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.#bytes[this.#at++] = (rest & 0x7f) | 0x80;
    this.#bytes[this.#at++] = rest;
  }

  #field(bytes: Bytes | null | undefined, length: number): void {
    this.#varint(length);
    if (typeof bytes === 'string') this.#bytes.write(bytes, this.#at);
    else if (bytes) this.#bytes.set(bytes, this.#at);
    this.#at += Math.max(length, 0);
  }

  #headers(entries: [string, Bytes][]): void {
    this.#varint(entries.length);
    for (const [name, value] of entries) {
      this.#field(name, lengthOf(name));
      this.#field(value, lengthOf(value));
    }
  }
}

async function pack(body: Buffer, compression: Compression): Promise<{ attributes: number; packed: Buffer }> {
  const packed = body.length < MIN_COMPRESSED_BYTES ? body : await CODECS[compression].compress(body);
  return packed.length < body.length
    ? { attributes: COMPRESSIONS.indexOf(compression), packed }
    : { attributes: 0, packed: body };
}

/** Encodes as many of the records from index `start` on as fit in one batch, and says how many those were. */
export async function encodeBatch(
  records: readonly RecordContent[],
  start: number,
  identity: BatchIdentity,
  compression: Compression,
): Promise<{ batch: Buffer; count: number }> {
  const writer = new BodyWriter();
  let record = records[start];
  while (record && writer.append(record)) record = records[start + writer.count];

  const { attributes, packed } = await pack(writer.body, compression);
  const nowMs = BigInt(Date.now());
  const batch = Buffer.allocUnsafe(BATCH.records + packed.length);
  batch.writeBigInt64BE(0n, BATCH.baseOffset);
  batch.writeInt32BE(batch.length - BATCH.leaderEpoch, BATCH.length);
  batch.writeInt32BE(-1, BATCH.leaderEpoch);
  batch.writeInt8(BATCH_MAGIC, BATCH.magic);
  batch.writeInt16BE(attributes, BATCH.attributes);
  batch.writeInt32BE(writer.count - 1, BATCH.lastOffsetDelta);
  batch.writeBigInt64BE(nowMs, BATCH.baseTime);
  batch.writeBigInt64BE(nowMs, BATCH.maxTime);
  batch.writeBigInt64BE(identity.producerId, BATCH.producerId);
  batch.writeInt16BE(identity.producerEpoch, BATCH.producerEpoch);
  batch.writeInt32BE(identity.baseSequence, BATCH.baseSequence);
  batch.writeInt32BE(writer.count, BATCH.recordCount);
  batch.set(packed, BATCH.records);
  batch.writeUInt32BE(crc32c(batch.subarray(BATCH.attributes)), BATCH.crc);
  return { batch, count: writer.count };
}
