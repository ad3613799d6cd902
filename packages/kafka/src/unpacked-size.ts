// How large compressed bytes can become, read from their framing. The native decoders take no limit of their own.

const LZ4_MAGIC = 0x184d2204;
const ZSTD_MAGIC = 0xfd2fb528;
const ZSTD_MAX_BLOCK_BYTES = 128 * 1024;
const ZSTD_BLOCK = { raw: 0, run: 1, compressed: 2 } as const;

/** Measures the frame whose descriptor is at `at`. */
type Frame = (bytes: Buffer, at: number) => { size: number; end: number };

function sumFrames(bytes: Buffer, magic: number, measure: Frame): number {
  let total = 0;
  for (let at = 0; at < bytes.length;) {
    const found = bytes.readUInt32LE(at);
    const skippable = found >>> 4 === 0x184d2a5;
    if (!skippable && found !== magic) throw new Error('a frame has the wrong magic number');
    const { size, end } = skippable ? { size: 0, end: at + 8 + bytes.readUInt32LE(at + 4) } : measure(bytes, at + 4);
    total += size;
    at = end;
  }
  return total;
}

/** A block is a run of sequences: some literal bytes, then a copy of earlier ones. */
function lz4BlockSize(block: Buffer): number {
  let [at, size] = [0, 0];
  const length = (start: number) => {
    let total = start;
    for (let more = start === 15; more; more = block[at++] === 255) total += block[at] ?? 0;
    return total;
  };
  while (at < block.length) {
    const token = block[at++] ?? 0;
    const literals = length(token >> 4);
    size += literals;
    at += literals + 2;
    if (at <= block.length) size += 4 + length(token & 15);
  }
  return size;
}

const lz4Frame: Frame = (bytes, start) => {
  const flags = bytes.readUInt8(start);
  let [at, size] = [start + 3 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0), 0];
  for (let header = bytes.readInt32LE(at); header !== 0; header = bytes.readInt32LE(at)) {
    const block = bytes.subarray(at + 4, (at += 4 + (header & 0x7fffffff)));
    size += header < 0 ? block.length : lz4BlockSize(block);
    if (flags & 0x10) at += 4;
  }
  return { size, end: at + 4 + (flags & 0x04 ? 4 : 0) };
};

const zstdFrame: Frame = (bytes, start) => {
  const flags = bytes.readUInt8(start);
  const single = (flags >> 5) & 1;
  const contentSizeBytes = flags >> 6 ? 1 << (flags >> 6) : single;
  let [at, size] = [start + 2 - single + ((1 << (flags & 3)) >> 1) + contentSizeBytes, 0];
  for (let last = false; !last;) {
    const header = bytes.readUIntLE(at, 3);
    const [type, length] = [(header >> 1) & 3, header >> 3];
    size += type === ZSTD_BLOCK.compressed ? ZSTD_MAX_BLOCK_BYTES : length;
    at += 3 + (type === ZSTD_BLOCK.run ? 1 : length);
    last = (header & 1) === 1;
  }
  return { size, end: at + (flags & 0x04 ? 4 : 0) };
};

export const lz4Size = (bytes: Buffer) => sumFrames(bytes, LZ4_MAGIC, lz4Frame);

/** An upper bound: a compressed block does not say how full it is. */
export const zstdSize = (bytes: Buffer) => sumFrames(bytes, ZSTD_MAGIC, zstdFrame);

/** A raw block starts with its size, as a varint. */
export function snappySize(block: Buffer): number {
  let size = 0;
  for (let at = 0, more = true; more && at < 5; more = block.readUInt8(at++) >= 0x80) {
    size += (block.readUInt8(at) & 0x7f) * 128 ** at;
  }
  return size;
}
