// A log that has lost its last records gives their offsets to new ones, which a stored position would then skip.
// So each commit notes the last record that it covers, and each owner starts by looking for that record.
import { createHash } from 'node:crypto';
import { OffsetOutOfRangeError, type KafkaClient, type LogRecord, type PartitionReader } from '@meterline/kafka';
import { Halt, type Lease } from '@meterline/store';

/** Its alarm stands through retries and restarts, even once the evidence is gone. */
export class FinalHalt extends Halt {}

const LOG_REPLACED = 'Kafka has lost or replaced records';

export function markOf({ offset, value }: LogRecord): string {
  const digest = createHash('sha256').update(value ?? '');
  return `${offset}:${digest.digest('base64url').slice(0, 16)}`;
}

interface Input {
  kafka: KafkaClient;
  reader: PartitionReader;
  topic: string;
  partition: number;
}

/** What the partition's confirmed leader has at the marked offset. */
async function findMark({ kafka, reader, topic, partition }: Input, mark: string) {
  const offset = parseInt(mark);
  try {
    const [record] = (await reader.fetch(offset, { maxWaitMs: 0, maxBytes: 1 })).records;
    // A new leader may hold a record for a moment before it serves it.
    if (!record) throw new Error(`Kafka does not serve offset ${offset} of ${topic}, which was already processed`);
    return markOf(record) === mark ? 'same' : 'lost';
  } catch (error) {
    if (!(error instanceof OffsetOutOfRangeError)) throw error;
    return offset < ((await kafka.offsets(topic))[partition]?.start ?? 0) ? 'expired' : 'lost';
  }
}

/** Throws unless the log has the marked record, or has dropped it from its start. Only the record itself lifts an alarm. */
export async function checkMark(input: Input, { mark, finalAlarm }: Lease): Promise<void> {
  if (finalAlarm && !(mark && finalAlarm.startsWith(LOG_REPLACED))) throw new FinalHalt(finalAlarm);
  if (!mark) return;
  const found = await findMark(input, mark);
  if (found === 'same' || (found === 'expired' && !finalAlarm)) return;
  throw new FinalHalt(
    `${LOG_REPLACED} of ${input.topic} that were already processed, up to offset ${parseInt(mark)}. Send lost usage again, and delete this shard's keys in Redis to rebuild them`,
  );
}
