import { setTimeout as sleep } from 'node:timers/promises';
import {
  ConfigLog,
  Deployment,
  SIGNATURE_HEADER,
  configControls,
  controlMessage,
  createNamespace,
  paymentScope,
  readBacklog,
  topicsOf,
  type Control,
  type PartitionBacklog,
  type Settings,
} from '@meterline/deployment';
import type { OutgoingMessage } from '@meterline/kafka';
import { SettingsError } from '@meterline/runtime';
import { toOutgoing } from '@meterline/store';
import { copiedHeaders } from '../forwarding.ts';
import { FIRST_STAGE, compareStages, readHistory, type Entry } from './history.ts';

const SEND_AT_MESSAGES = 5000;
/** Longer than an idle worker takes between two commits. */
const QUIET_MS = 5000;

/** Writes a history into the new namespace, signed for it, with each record's first append time. */
class HistoryWriter {
  events = 0;
  private written = FIRST_STAGE;
  private messages: OutgoingMessage[] = [];

  constructor(
    private readonly from: Deployment,
    private readonly to: Deployment,
  ) {}

  async write(entry: Entry): Promise<void> {
    if ('record' in entry) this.addEvent(entry);
    else if (compareStages(entry.stage, this.written) > 0) await this.addControl(entry);
    if (this.messages.length >= SEND_AT_MESSAGES) await this.flush();
  }

  async flush(): Promise<void> {
    await this.to.producer.send(this.messages.splice(0));
  }

  private addEvent({ record, account, isSigned, timeMs }: Extract<Entry, { record: unknown }>): void {
    const { to } = this;
    const value = record.value ?? Buffer.alloc(0);
    const signature = isSigned && { [SIGNATURE_HEADER]: Buffer.from(to.signer.sign(paymentScope(account), value)) };
    const headers = copiedHeaders(to, { value, headers: signature || record.headers }, timeMs);
    this.messages.push(
      toOutgoing({ topic: to.topics.usage, partition: to.homeOf(account), key: account, value, headers }),
    );
    this.events++;
  }

  /** Of the old shards' copies of a control record, the first in the history stands for all. */
  private async addControl({ control, stage, timeMs }: Extract<Entry, { control: unknown }>): Promise<void> {
    const { to, written } = this;
    const isOld = control.type === 'config' && control.version <= written.version;
    this.written = { ...stage, version: Math.max(stage.version, written.version) };
    if (isOld) return;
    const controls = control.type === 'config' ? await this.copyConfig(control.version) : () => [control];
    for (const shard of to.shardNumbers) {
      for (const one of controls(shard)) {
        const message = controlMessage(to.signer, to.topics.usage, shard, one);
        const note = copiedHeaders(to, { value: Buffer.from(message.value ?? ''), headers: undefined }, timeMs);
        this.messages.push({ ...message, headers: { ...message.headers, ...note } });
      }
    }
  }

  private async copyConfig(version: number): Promise<(shard: number) => Control[]> {
    const config = await new ConfigLog(this.from).at(version);
    if (!config) throw new Error(`${this.from.topics.config} no longer has configuration ${version}`);
    return configControls(this.to, await new ConfigLog(this.to).append(() => config));
  }
}

async function copyInvoices(from: Deployment, to: Deployment): Promise<number> {
  let count = 0;
  const messages: OutgoingMessage[] = [];
  for await (const invoice of from.readOutputs('invoice.issued')) {
    count++;
    if (messages.push(toOutgoing(to.outputMessage(invoice, 0))) >= SEND_AT_MESSAGES)
      await to.producer.send(messages.splice(0));
  }
  await to.producer.send(messages);
  return count;
}

/** Changes with every record that is written, and every commit of a worker. */
async function activityOf(deployment: Deployment): Promise<string> {
  return JSON.stringify([await readBacklog(deployment, 'windowing'), await readBacklog(deployment, 'month-close')]);
}

async function checkQuiet(deployment: Deployment, before: string): Promise<void> {
  if ((await activityOf(deployment)) === before) return;
  throw new SettingsError(`namespace ${deployment.settings.namespace} is in use: stop its producers, API and workers`);
}

function checkComplete(backlog: readonly PartitionBacklog[], copied: number): void {
  const counted = backlog.reduce((sum, { figures }) => sum + (figures.accepted ?? 0) + (figures.duplicate ?? 0), 0);
  if (copied >= counted) return;
  throw new SettingsError(
    `the workers counted ${counted} events, but only ${copied} can be read here: set the schema registry and METERLINE_OLD_SECRETS as they had them`,
  );
}

async function checkCopyable({ kafka, topics }: Deployment, { namespace }: Settings): Promise<void> {
  for (const topic of Object.values(topicsOf(namespace))) {
    if ((await kafka.partitionCount(topic)) !== undefined)
      throw new SettingsError(`${topic} exists already: choose a namespace that was never used`);
  }
  for (const topic of [topics.usage, topics.invoices]) {
    if ((await kafka.offsets(topic)).some(({ start }) => start > 0))
      throw new Error(`Kafka no longer has the start of ${topic}, so it cannot be copied`);
  }
}

/**
 * Copies a namespace's log and issued invoices into a new one. Its workers then rebuild their state as they would
 * after a wipe, taking those invoices as facts. The old namespace is only read.
 */
export async function reshard(
  from: Deployment,
  settings: Settings,
  shards: number,
  onProgress?: (read: number, of: number) => void,
): Promise<{ events: number; invoices: number }> {
  await checkCopyable(from, settings);
  const activity = await activityOf(from);
  await sleep(QUIET_MS);
  await checkQuiet(from, activity);
  const backlog = await readBacklog(from, 'windowing');
  const total = backlog.reduce((sum, { end }) => sum + end, 0);
  let to: Deployment | undefined;
  try {
    await createNamespace(settings, from.log, shards);
    to = await Deployment.open(settings, from.log);
    const invoices = await copyInvoices(from, to);
    const writer = new HistoryWriter(from, to);
    let read = 0;
    for await (const entry of readHistory(from, backlog, (count) => onProgress?.((read += count), total)))
      await writer.write(entry);
    await writer.flush();
    await checkQuiet(from, activity);
    checkComplete(backlog, writer.events);
    return { events: writer.events, invoices };
  } catch (error) {
    // Half a copy would bill wrongly, so it is not left to be started.
    await from.kafka.deleteTopics(Object.values(topicsOf(settings.namespace))).catch(() => undefined);
    throw error;
  } finally {
    await to?.close();
  }
}
