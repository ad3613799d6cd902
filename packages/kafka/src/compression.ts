import { gunzipSync, gzipSync } from 'node:zlib';
import zstd from '@mongodb-js/zstd';
import lz4 from 'lz4-napi';
import * as snappy from 'snappy';
import { lz4Size, snappySize, zstdSize } from './unpacked-size.ts';

/** In the order of their numbers in a batch's attributes. */
export const COMPRESSIONS = ['none', 'gzip', 'snappy', 'lz4', 'zstd'] as const;
export type Compression = (typeof COMPRESSIONS)[number];

type Transform = (bytes: Buffer) => Buffer | Promise<Buffer>;

/** Over 250 times what a broker takes in one batch by default. Real events compress some 5 to 50 times. */
export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;

/** A batch that would take more memory or time than any real one. */
export class OversizedBatch extends Error {}

function checkSize(bytes: number): void {
  if (bytes > MAX_UNPACKED_BYTES) throw new OversizedBatch(`it unpacks to over ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`);
}

const bounded =
  (sizeOf: (bytes: Buffer) => number, decompress: Transform): Transform =>
  (bytes) => {
    checkSize(sizeOf(bytes));
    return decompress(bytes);
  };

function gunzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_BYTES });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') checkSize(Infinity);
    throw error;
  }
}

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

const isXerialHeader = (bytes: Buffer, at: number): boolean =>
  XERIAL_MAGIC.equals(bytes.subarray(at, at + XERIAL_MAGIC.length));

const unsnappyBlock = (block: Buffer): Buffer => snappy.uncompressSync(block, { asBuffer: true }) as Buffer;

/** librdkafka writes one raw block. The Java client writes the xerial framing: a header, then blocks with lengths. */
function unsnappy(bytes: Buffer): Buffer | Promise<Buffer> {
  if (!isXerialHeader(bytes, 0)) return bounded(snappySize, unsnappyBlock)(bytes);
  const blocks: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    if (isXerialHeader(bytes, at)) {
      at += XERIAL_HEADER_BYTES;
    } else {
      const end = at + 4 + bytes.readUInt32BE(at);
      blocks.push(bytes.subarray(at + 4, end));
      at = end;
    }
  }
  checkSize(blocks.reduce((size, block) => size + snappySize(block), 0));
  return Buffer.concat(blocks.map(unsnappyBlock));
}

export const CODECS: Record<Compression, { compress: Transform; decompress: Transform }> = {
  none: { compress: (bytes) => bytes, decompress: (bytes) => bytes },
  gzip: { compress: (bytes) => gzipSync(bytes), decompress: gunzip },
  snappy: { compress: (bytes) => snappy.compressSync(bytes), decompress: unsnappy },
  lz4: {
    compress: (bytes) => lz4.compressFrameSync(bytes),
    decompress: bounded(lz4Size, (bytes) => lz4.decompressFrameSync(bytes)),
  },
  zstd: { compress: (bytes) => zstd.compress(bytes), decompress: bounded(zstdSize, (bytes) => zstd.decompress(bytes)) },
};
