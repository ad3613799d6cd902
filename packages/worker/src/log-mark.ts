// A log that has lost its last records gives their offsets to new ones, which a stored position would then skip.
// So each commit notes the last record that it covers, and each owner starts by looking for that record.
import { createHash } from 'node:crypto';
import { OffsetOutOfRangeError, type KafkaClient, type LogRecord, type PartitionReader } from '@meterline/kafka';
import { Halt } from '@meterline/store';

/** It stands even once the log has grown past the position again. */
export class LogReplaced extends Halt {
  constructor(topic: string, offset: number) {
    super(
      `Kafka has lost or replaced records of ${topic} that were already processed, up to offset ${offset}. Send lost usage again, and delete this shard's keys in Redis to rebuild them`,
    );
  }
}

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

/** Throws unless the log has the marked record, or has dropped it from its start. */
export async function checkMark({ kafka, reader, topic, partition }: Input, mark: string): Promise<void> {
  const offset = parseInt(mark);
  try {
    const [record] = (await reader.fetch(offset, { maxWaitMs: 0, maxBytes: 1 })).records;
    if (record && markOf(record) === mark) return;
    // A new leader may hold a record for a moment before it serves it, so this alone is not final.
    if (!record) throw new Halt(`Kafka does not serve offset ${offset} of ${topic}, which was already processed`);
  } catch (error) {
    if (!(error instanceof OffsetOutOfRangeError)) throw error;
    if (offset < ((await kafka.offsets(topic))[partition]?.start ?? 0)) return;
  }
  throw new LogReplaced(topic, offset);
}
