import { crc32c } from '@node-rs/crc32';
import { ATTRIBUTE, BATCH, BATCH_MAGIC } from './batch-layout.ts';
import { CODECS, COMPRESSIONS, MAX_UNPACKED_BYTES, OversizedBatch, type Compression } from './compression.ts';
import type { FetchedPartition } from './kafkajs.ts';

export interface LogRecord {
  offset: number;
  /** The broker's append time on a LogAppendTime topic, otherwise the producer's time. */
  timeMs: number;
  key: Buffer | null;
  value: Buffer | null;
  /** Has no prototype. Of a repeated name the last value is kept, and a null value is empty. */
  headers: Record<string, Buffer> | undefined;
  /** Set on the empty record that stands for a whole batch that cannot be unpacked. */
  unreadable?: { tooLarge: boolean; reason: string };
}

const MAX_BATCH_HEADERS = 4_000_000;
const EMPTY = Buffer.alloc(0);
const ABORT_MARKER = 0;
const OVERRUN = 'a record runs past the end of its batch';

const readInt64 = (bytes: Buffer, at: number): number => bytes.readInt32BE(at) * 2 ** 32 + bytes.readUInt32BE(at + 4);

/** What `subarray` makes in the end. Called directly it takes 30 ns and not 75, twice for each record. */
const View = (Buffer as unknown as Record<symbol, unknown>)[Symbol.species] as new (
  memory: ArrayBufferLike,
  start: number,
  length: number,
) => Buffer;

class Cursor {
  readonly #bytes: Buffer;
  readonly #memory: ArrayBufferLike;
  readonly #start: number;
  at = 0;
  #headerCount = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#memory = bytes.buffer;
    this.#start = bytes.byteOffset;
  }

  /** A zigzag varint, exact to 53 bits. */
  varint(): number {
    const first = this.#byte();
    if (first < 0x80) return (first >> 1) ^ -(first & 1);
    let byte = this.#byte();
    let magnitude = ((first & 0x7f) >> 1) | ((byte & 0x7f) << 6);
    for (let scale = 0x2000; byte >= 0x80; scale *= 0x80) {
      byte = this.#byte();
      magnitude += (byte & 0x7f) * scale;
    }
    return first & 1 ? -magnitude - 1 : magnitude;
  }

  bytes(): Buffer | null {
    const length = this.varint();
    if (length < 0) return null;
    if ((this.at += length) > this.#bytes.length) throw new Error(OVERRUN);
    return new View(this.#memory, this.#start + this.at - length, length);
  }

  headers(): LogRecord['headers'] {
    let count = this.varint();
    if (count <= 0) return undefined;
    this.#headerCount += count;
    if (this.#headerCount > MAX_BATCH_HEADERS) throw new OversizedBatch(`it has over ${MAX_BATCH_HEADERS} headers`);
    const headers = Object.create(null) as Record<string, Buffer>;
    for (; count > 0; count--) {
      const length = this.varint();
      const name = this.#bytes.toString('utf8', this.at, (this.at += length));
      headers[name] = this.bytes() ?? EMPTY;
    }
    return headers;
  }

  #byte(): number {
    const byte = this.#bytes[this.at++];
    if (byte === undefined) throw new Error(OVERRUN);
    return byte;
  }
}

/** Appends the batch's records from offset `from` on. Keys and values are views of `body`, not copies. */
function readRecords(batch: Buffer, body: Buffer, from: number, into: LogRecord[]): void {
  const baseOffset = readInt64(batch, BATCH.baseOffset);
  const hasAppendTime = (batch.readInt16BE(BATCH.attributes) & ATTRIBUTE.appendTime) !== 0;
  const batchTimeMs = readInt64(batch, hasAppendTime ? BATCH.maxTime : BATCH.baseTime);
  const lastOffset = baseOffset + batch.readInt32BE(BATCH.lastOffsetDelta);
  const cursor = new Cursor(body);
  let previous = baseOffset - 1;
  for (let left = batch.readInt32BE(BATCH.recordCount); left > 0; left--) {
    const end = cursor.varint() + cursor.at;
    cursor.at++; // The record's attributes are unused.
    const deltaMs = cursor.varint();
    const offset = baseOffset + cursor.varint();
    if (!(offset > previous && offset <= lastOffset && end >= cursor.at)) throw new Error('a record is out of place');
    previous = offset;
    if (offset >= from) {
      const timeMs = hasAppendTime ? batchTimeMs : batchTimeMs + deltaMs;
      into.push({ offset, timeMs, key: cursor.bytes(), value: cursor.bytes(), headers: cursor.headers() });
      if (cursor.at !== end) throw new Error('a record does not fill its length');
    }
    cursor.at = end;
  }
  if (cursor.at !== body.length) throw new Error('the records do not fill their batch');
}

/** Throws for what no producer can have caused, and so may pass. */
function checkedCompression(batch: Buffer): Compression {
  if (batch[BATCH.magic] !== BATCH_MAGIC) throw new Error('a batch has a format from before Kafka 0.11');
  if (crc32c(batch.subarray(BATCH.attributes)) !== batch.readUInt32BE(BATCH.crc)) {
    throw new Error('a batch fails its checksum');
  }
  const compression = COMPRESSIONS[batch.readInt16BE(BATCH.attributes) & ATTRIBUTE.compression];
  if (!compression) throw new Error('a batch has an unknown compression');
  return compression;
}

/** The batch is as its producer wrote it, so trying again would stop the partition for good. */
function standIn(batch: Buffer, error: unknown): LogRecord {
  if (error instanceof RangeError && error.message.includes('allocation failed')) throw error;
  const tooLarge = error instanceof OversizedBatch;
  const count = batch.readInt32BE(BATCH.recordCount);
  const reason = `a batch of ${count} records was skipped: ${tooLarge ? error.message : 'it cannot be unpacked'}`;
  const [offset, timeMs] = [readInt64(batch, BATCH.baseOffset), readInt64(batch, BATCH.maxTime)];
  return { offset, timeMs, key: null, value: null, headers: undefined, unreadable: { tooLarge, reason } };
}

/** The batches of one fetch, decoded a portion at a time so that well compressed ones do not flood the heap. */
export class BatchDecoder {
  /** The offset after everything that was decoded or dropped so far. */
  nextOffset: number;
  readonly endOffset: number;
  #rest: Buffer;
  /** Aborted transactions that start further on, the nearest last. */
  readonly #upcoming: { producerId: bigint; firstOffset: number }[];
  /** Producers that are inside an aborted transaction. */
  readonly #aborting = new Set<bigint>();

  constructor(fetched: FetchedPartition, offset: number) {
    this.nextOffset = offset;
    this.endOffset = Number(fetched.lastStableOffset);
    this.#rest = fetched.messages ?? EMPTY;
    this.#upcoming = fetched.abortedTransactions
      .map(({ producerId, firstOffset }) => ({ producerId: BigInt(producerId), firstOffset: Number(firstOffset) }))
      .sort((a, b) => b.firstOffset - a.firstOffset);
  }

  /** Whether a whole batch is left. The broker may cut the last one short. */
  get hasMore(): boolean {
    return this.#rest.length >= BATCH.leaderEpoch && this.#rest.length >= this.#nextBatchBytes();
  }

  /** The latest time in the next batch: on a LogAppendTime topic, that of all its records. */
  get nextTimeMs(): number | undefined {
    return this.hasMore ? readInt64(this.#rest, BATCH.maxTime) : undefined;
  }

  /** Decodes whole batches until they add up to `budgetBytes` uncompressed. */
  async take(budgetBytes: number): Promise<LogRecord[]> {
    const records: LogRecord[] = [];
    for (let spentBytes = 0; spentBytes < budgetBytes && this.hasMore;) {
      const batch = this.#rest.subarray(0, this.#nextBatchBytes());
      const { decompress } = CODECS[checkedCompression(batch)];
      const packed = batch.subarray(BATCH.records);
      const afterBatch = readInt64(batch, BATCH.baseOffset) + batch.readInt32BE(BATCH.lastOffsetDelta) + 1;
      const { length } = records;
      try {
        const visible = this.#isVisible(batch, packed, afterBatch);
        const unpacked = visible && packed.length > 0 ? decompress(packed) : EMPTY;
        const body = unpacked instanceof Promise ? await unpacked : unpacked;
        if (visible) readRecords(batch, body, this.nextOffset, records);
        spentBytes += body.length;
      } catch (error) {
        records.length = length;
        records.push(standIn(batch, error));
        spentBytes += MAX_UNPACKED_BYTES;
      }
      this.nextOffset = Math.max(this.nextOffset, afterBatch);
      this.#rest = this.#rest.subarray(batch.length);
    }
    return records;
  }

  #nextBatchBytes(): number {
    return BATCH.leaderEpoch + this.#rest.readUInt32BE(BATCH.length);
  }

  /** Only a transaction marker's body is read, and brokers do not compress those. */
  #isVisible(batch: Buffer, body: Buffer, afterBatch: number): boolean {
    const attributes = batch.readInt16BE(BATCH.attributes);
    const isControl = (attributes & ATTRIBUTE.control) !== 0;
    if ((attributes & ATTRIBUTE.transactional) === 0) return !isControl;
    for (let next = this.#upcoming.at(-1); next && next.firstOffset < afterBatch; next = this.#upcoming.at(-1)) {
      this.#aborting.add(next.producerId);
      this.#upcoming.pop();
    }
    const producerId = batch.readBigInt64BE(BATCH.producerId);
    if (!isControl) return !this.#aborting.has(producerId);
    const markers: LogRecord[] = [];
    readRecords(batch, body, 0, markers);
    if (markers[0]?.key?.readInt16BE(2) === ABORT_MARKER) this.#aborting.delete(producerId);
    return false;
  }
}
