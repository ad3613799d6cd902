import { LIMITS, Rejection, decodeEvent } from '@meterline/contracts';
import { sendEvents, type CheckedEvent, type Deployment } from '@meterline/deployment';
import { readEventFile, type FileEntry, type ReadOptions } from '@meterline/files';
import { Progress, percent } from './terminal.ts';

const PROBLEMS_SHOWN = 20;

interface SendOptions extends ReadOptions {
  json?: boolean;
  /** For events that were rejected before: invalid ones are held back, and so are payments unless they are wanted. */
  mended?: { payments: boolean };
}

function check(entry: FileEntry, { mended }: SendOptions): CheckedEvent | Rejection {
  if ('rejection' in entry) return entry.rejection;
  try {
    const event = decodeEvent(entry.json);
    if (event.kind !== 'payment' || !mended || mended.payments) return { json: entry.json, event };
    return new Rejection('unauthorized', 'a payment is only signed and sent with --payments');
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}

/** Produces the events in files. Invalid JSON events go too, so that the rejected topic keeps them with the rest. */
export async function sendFiles(deployment: Deployment, files: readonly string[], options: SendOptions) {
  const { avro, topics, producer } = deployment;
  const asAvro = avro !== undefined && !options.json;
  if (asAvro) await avro.register(topics.usage);
  const progress = new Progress();
  const counts = { sent: 0, invalid: 0 };
  try {
    for (const path of files) {
      const onProgress = (bytes: number, total?: number) =>
        progress.update(() => `Sending ${path}: ${total ? `${percent(bytes, total)}, ` : ''}${counts.sent} events`);
      for await (const entries of readEventFile(path, { ...options, onProgress })) {
        const valid: CheckedEvent[] = [];
        const invalid: string[] = [];
        for (const entry of entries) {
          const checked = check(entry, options);
          if (!(checked instanceof Rejection)) valid.push(checked);
          else {
            if (++counts.invalid <= PROBLEMS_SHOWN)
              progress.note(`invalid: ${entry.file}:${entry.line}: ${checked.message}`);
            if (!options.mended && 'json' in entry && Buffer.byteLength(entry.json) <= 2 * LIMITS.eventBytes)
              invalid.push(entry.json);
          }
        }
        await sendEvents(deployment, valid, asAvro);
        await producer.send(invalid.map((value) => ({ topic: topics.usage, partition: 0, value })));
        counts.sent += valid.length;
      }
    }
  } catch (error) {
    if (counts.sent) progress.note(`${counts.sent} events were sent before this. Sending them again is harmless.`);
    throw error;
  } finally {
    progress.clear();
  }
  return counts;
}
