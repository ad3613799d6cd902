import { LIMITS, Rejection, decodeEvent, isMoney, mappedTypes, type Catalog } from '@meterline/contracts';
import { ConfigLog, sendEvents, type CheckedEvent, type Deployment } from '@meterline/deployment';
import { loadConfig, readEventFile, type FileEntry, type ReadOptions } from '@meterline/files';
import { Progress, percent } from './terminal.ts';

const PROBLEMS_SHOWN = 20;

interface SendOptions extends ReadOptions {
  json?: boolean;
  config?: string;
  /** For events that were rejected before: invalid ones are held back, and so are money events unless they are wanted. */
  mended?: { payments: boolean };
}

function check(entry: FileEntry, { mended }: SendOptions, mapped?: ReadonlySet<string>): CheckedEvent | Rejection {
  if ('rejection' in entry) return entry.rejection;
  try {
    const event = decodeEvent(entry.json, mapped);
    if (!isMoney(event) || !mended || mended.payments) return { json: entry.json, event };
    return new Rejection('unauthorized', 'a money event is only signed and sent with --payments');
  } catch (error) {
    if (error instanceof Rejection) return error;
    throw error;
  }
}

/** A SKU that meters such an event's type as another system's would give it another meaning. */
const mayBeMapped = (checked: CheckedEvent | Rejection) =>
  checked instanceof Rejection ||
  checked.event.kind === 'reversal' ||
  (isMoney(checked.event) && checked.event.kind !== 'payment');

/** The configuration by which files are read. The deployment's is signed, so it takes the secret to read it. */
async function catalogFor(deployment: Deployment, options: SendOptions): Promise<Catalog | undefined> {
  if (options.config !== undefined) return loadConfig(options.config, options);
  if (deployment.settings.secrets.length > 0) return (await new ConfigLog(deployment).current())?.config;
  if (options.as !== undefined) throw new Error('--as needs --config, or METERLINE_SECRET to read the applied one');
  return undefined;
}

/** Produces the events in files. Invalid JSON events go too, so that the rejected topic keeps them with the rest. */
export async function sendFiles(deployment: Deployment, files: readonly string[], options: SendOptions) {
  const { avro, topics, producer } = deployment;
  const asAvro = avro !== undefined && !options.json;
  if (asAvro) await avro.register(topics.usage);
  const progress = new Progress();
  const counts = { sent: 0, invalid: 0 };
  let known: Promise<Catalog | undefined> | undefined;
  let mapped: ReadonlySet<string> | undefined;
  const catalog = () => (known ??= catalogFor(deployment, options));
  const onNote = (note: string) => progress.note(`note: ${note}`);
  try {
    for (const path of files) {
      const onProgress = (bytes: number, total?: number) =>
        progress.update(() => `Sending ${path}: ${total ? `${percent(bytes, total)}, ` : ''}${counts.sent} events`);
      for await (const entries of readEventFile(path, { ...options, catalog, onNote, onProgress })) {
        const valid: CheckedEvent[] = [];
        const invalid: string[] = [];
        for (const entry of entries) {
          let checked = check(entry, options);
          if (mayBeMapped(checked))
            checked = check(entry, options, (mapped ??= mappedTypes((await catalog())?.skus ?? {})));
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
