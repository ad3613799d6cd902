import { crc32c } from '@node-rs/crc32';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BatchDecoder } from './batch-decoder.ts';
import { encodeBatch } from './batch-encoder.ts';
import { BATCH } from './batch-layout.ts';
import { COMPRESSIONS } from './compression.ts';

const scale = Number(process.env.METERLINE_PROPERTY_SCALE ?? 1);
const runs = (count) => ({ seed: Number(process.env.METERLINE_PROPERTY_SEED ?? 1), numRuns: Math.ceil(count * scale) });
const timeout = 120_000 * Math.max(1, scale);

const bytes = fc.uint8Array({ maxLength: 200, size: 'max' }).map((array) => Buffer.from(array));
const headers = fc.dictionary(fc.string({ unit: 'grapheme', maxLength: 5 }), bytes, { minKeys: 1, maxKeys: 3 });
const record = fc.record({
  key: fc.option(bytes),
  value: fc.option(bytes),
  headers: fc.option(headers, { nil: undefined }),
});
const content = fc.record({
  records: fc.array(record, { minLength: 1, maxLength: 6 }),
  codec: fc.constantFrom(...COMPRESSIONS),
});
const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff))), {
  minLength: 1,
  maxLength: 4,
});

async function encode({ records, codec }, baseOffset) {
  const { batch } = await encodeBatch(records, 0, { producerId: 1n, producerEpoch: 0, baseSequence: 0 }, codec);
  batch.writeBigInt64BE(BigInt(baseOffset));
  return batch;
}

async function decode(batches, from = 0, budgetBytes = Infinity) {
  const messages = Buffer.concat(batches);
  const decoder = new BatchDecoder({ lastStableOffset: '0', abortedTransactions: [], messages }, from);
  const records = [];
  while (decoder.hasMore) records.push(...(await decoder.take(budgetBytes)));
  return records;
}

const shown = ({ key, value, headers }) => [
  key?.toString('hex'),
  value?.toString('hex'),
  Object.entries(headers ?? {}).map(([name, one]) => [name, one.toString('hex')]),
];

test('what is written is read back, from any offset, in any portions, and cut short anywhere', { timeout }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(content, { minLength: 1, maxLength: 4 }),
      fc.nat(12),
      fc.integer({ min: 1, max: 2000 }),
      fc.nat(),
      async (contents, from, budget, cut) => {
        const [written, batches] = [[], []];
        for (const one of contents) {
          batches.push(await encode(one, written.length));
          written.push(...one.records);
        }
        const read = await decode([...batches, batches[0].subarray(0, cut % batches[0].length)], from, budget);
        expect(read.map(shown)).toEqual(written.slice(from).map(shown));
        expect(read.map(({ offset }) => offset)).toEqual([...written.keys()].slice(from));
      },
    ),
    runs(200),
  ),
);

test('damage on the way is an error, and never other records', { timeout }, () =>
  fc.assert(
    fc.asyncProperty(content, edits, async (one, changes) => {
      const batch = await encode(one, 0);
      const damaged = Buffer.from(batch);
      for (const [at, byte] of changes) damaged[BATCH.magic + (at % (batch.length - BATCH.magic))] = byte;
      fc.pre(!damaged.equals(batch));
      await expect(decode([damaged])).rejects.toThrow(/checksum|format/);
    }),
    runs(300),
  ),
);

test(
  'a batch that its producer wrote wrongly gives whole records of its own offsets, or one stand-in',
  { timeout },
  () =>
    fc.assert(
      fc.asyncProperty(content, edits, async (one, changes) => {
        const batch = await encode(one, 100);
        for (const [at, byte] of changes) batch[BATCH.recordCount + (at % (batch.length - BATCH.recordCount))] = byte;
        batch.writeUInt32BE(crc32c(batch.subarray(BATCH.attributes)), BATCH.crc);
        const next = await encode({ records: [{ value: 'next' }], codec: 'none' }, 200);
        const read = await decode([batch, next]);
        expect(String(read.pop().value)).toBe('next');
        expect(read).toHaveLength(read[0]?.unreadable ? 1 : one.records.length);
        expect(read.map(({ offset }) => offset)).toEqual(read.map((_, index) => 100 + index));
      }),
      runs(1500),
    ),
);
