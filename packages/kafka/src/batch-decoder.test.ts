import { randomBytes } from 'node:crypto';
import { crc32c } from '@node-rs/crc32';
import { expect, test } from 'vitest';
import { BatchDecoder } from './batch-decoder.ts';
import { encodeBatch } from './batch-encoder.ts';
import { BATCH } from './batch-layout.ts';
import { CODECS, COMPRESSIONS, MAX_UNPACKED_BYTES } from './compression.ts';
import { lz4Size, snappySize, zstdSize } from './unpacked-size.ts';

async function batchAt(baseOffset, values) {
  const identity = { producerId: 1n, producerEpoch: 0, baseSequence: 0 };
  const records = values.map((value) => ({ value }));
  const { batch } = await encodeBatch(records, 0, identity, 'none');
  batch.writeBigInt64BE(BigInt(baseOffset));
  return batch;
}

const decoderOf = (messages) => new BatchDecoder({ lastStableOffset: '0', abortedTransactions: [], messages }, 0);

test('offsets may have gaps and pass 32 bits, and a batch that the broker cut short is left', async () => {
  const [whole, last] = [await batchAt(2 ** 40, ['a', 'b']), await batchAt(2 ** 41, ['c'])];
  for (let length = 0; length < last.length; length++) {
    const decoder = decoderOf(Buffer.concat([whole, last.subarray(0, length)]));
    expect((await decoder.take(Infinity)).map(({ offset }) => offset)).toEqual([2 ** 40, 2 ** 40 + 1]);
    expect([decoder.nextOffset, decoder.hasMore]).toEqual([2 ** 40 + 2, false]);
  }
});

test('a damaged batch is an error, not other usage', async () => {
  const batch = await batchAt(0, ['quantity 1']);
  batch.write('9', batch.lastIndexOf('1'));
  await expect(decoderOf(batch).take(Infinity)).rejects.toThrow('fails its checksum');
});

const IDENTITY = { producerId: 1n, producerEpoch: 0, baseSequence: 0 };
const COMPRESSED = ['gzip', 'snappy', 'lz4', 'zstd'];

async function decodeBeforeAnother(record, compression) {
  const { batch } = await encodeBatch([record], 0, IDENTITY, compression);
  return decoderOf(Buffer.concat([batch, await batchAt(1, ['next'])])).take(Infinity);
}

test.each(COMPRESSED)('a %s bomb becomes one stand-in, and a batch that is merely large is read', async (codec) => {
  const [bomb, next] = await decodeBeforeAnother({ value: Buffer.alloc(MAX_UNPACKED_BYTES) }, codec);
  expect(bomb).toMatchObject({ offset: 0, value: null, unreadable: { tooLarge: true } });
  expect(next.value.toString()).toBe('next');
  const value = Buffer.alloc(40 * 2 ** 20, '{"quantity":"1"}');
  expect((await decodeBeforeAnother({ value }, codec))[0].value.equals(value)).toBe(true);
});

test.each([0, 1, 14, 15, 16, 270, 70_000, 5_000_000])('the framing tells the size of %i bytes', async (length) => {
  const text = Array.from({ length: length >> 3 }, (_, index) => (index * 7919) % 1013).join();
  for (const bytes of [Buffer.alloc(length), Buffer.alloc(length, text || 'a'), randomBytes(length)]) {
    const twice = async (codec) => Buffer.concat(Array(2).fill(await CODECS[codec].compress(bytes)));
    expect(lz4Size(await twice('lz4'))).toBe(2 * length);
    expect(snappySize(await CODECS.snappy.compress(bytes))).toBe(length);
    const spare = zstdSize(await twice('zstd')) - 2 * length;
    expect(spare >= 0 && spare <= 2 * 128 * 1024).toBe(true);
  }
});

test.each(COMPRESSED)('a batch that only claims to be %s does not stop the reader', async (codec) => {
  const batch = await batchAt(0, ['not compressed at all']);
  batch.writeInt16BE(COMPRESSIONS.indexOf(codec), BATCH.attributes);
  batch.writeUInt32BE(crc32c(batch.subarray(BATCH.attributes)), BATCH.crc);
  const records = await decoderOf(Buffer.concat([batch, await batchAt(1, ['next'])])).take(Infinity);
  expect(records).toMatchObject([{ offset: 0, unreadable: { tooLarge: false } }, { offset: 1 }]);
});
