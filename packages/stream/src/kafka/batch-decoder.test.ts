import { expect, test } from 'vitest';
import { BatchDecoder } from './batch-decoder.ts';
import { encodeBatch } from './batch-encoder.ts';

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
