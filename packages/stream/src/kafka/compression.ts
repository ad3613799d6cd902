import { gunzipSync, gzipSync } from 'node:zlib';
import zstd from '@mongodb-js/zstd';
import lz4 from 'lz4-napi';
import * as snappy from 'snappy';

/** In the order of their numbers in a batch's attributes. */
export const COMPRESSIONS = ['none', 'gzip', 'snappy', 'lz4', 'zstd'] as const;
export type Compression = (typeof COMPRESSIONS)[number];

type Transform = (bytes: Buffer) => Buffer | Promise<Buffer>;

const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

const isXerialHeader = (bytes: Buffer, at: number): boolean =>
  XERIAL_MAGIC.equals(bytes.subarray(at, at + XERIAL_MAGIC.length));

const unsnappyBlock = (block: Buffer): Buffer => snappy.uncompressSync(block, { asBuffer: true }) as Buffer;

/** librdkafka writes one raw block. The Java client writes the xerial framing: a header, then blocks with lengths. */
function unsnappy(bytes: Buffer): Buffer {
  if (!isXerialHeader(bytes, 0)) return unsnappyBlock(bytes);
  const blocks: Buffer[] = [];
  for (let at = 0; at < bytes.length;) {
    if (isXerialHeader(bytes, at)) {
      at += XERIAL_HEADER_BYTES;
    } else {
      const end = at + 4 + bytes.readUInt32BE(at);
      blocks.push(unsnappyBlock(bytes.subarray(at + 4, end)));
      at = end;
    }
  }
  return Buffer.concat(blocks);
}

export const CODECS: Record<Compression, { compress: Transform; decompress: Transform }> = {
  none: { compress: (bytes) => bytes, decompress: (bytes) => bytes },
  gzip: { compress: (bytes) => gzipSync(bytes), decompress: (bytes) => gunzipSync(bytes) },
  snappy: { compress: (bytes) => snappy.compressSync(bytes), decompress: unsnappy },
  lz4: { compress: (bytes) => lz4.compressFrameSync(bytes), decompress: (bytes) => lz4.decompressFrameSync(bytes) },
  zstd: { compress: (bytes) => zstd.compress(bytes), decompress: (bytes) => zstd.decompress(bytes) },
};
