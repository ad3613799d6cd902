import { setTimeout as sleep } from 'node:timers/promises';
import type { OutputType } from '@meterline/contracts';
import { Deployment, QUIET_MS, createNamespace, readBacklog, topicsOf, type Settings } from '@meterline/deployment';
import type { OutgoingMessage } from '@meterline/kafka';
import { SettingsError } from '@meterline/runtime';
import { SEND_AT_MESSAGES, copyHistory } from './copy-history.ts';
import { checkDrained, moveState } from './move-state.ts';

export interface ReshardOptions {
  /** Move the shards' state, even though Kafka has the whole log. */
  fromState?: boolean | undefined;
  onProgress?: (done: number, of: number) => void;
}

export interface Resharded {
  /** Undefined if the state was moved in their place. */
  events: number | undefined;
  invoices: number;
  creditNotes: number;
}

async function copyOutputs(from: Deployment, to: Deployment, type: OutputType) {
  let count = 0;
  const messages: OutgoingMessage[] = [];
  for await (const event of from.readOutputs(type)) {
    count++;
    if (messages.push(to.outgoing(to.outputMessage(event, 0))) >= SEND_AT_MESSAGES)
      await to.producer.send(messages.splice(0));
  }
  await to.producer.send(messages);
  return count;
}

/** Changes with every record that is written, and every commit of a worker. */
async function activityOf(deployment: Deployment): Promise<string> {
  const backlog = [...(await readBacklog(deployment, 'windowing')), ...(await readBacklog(deployment, 'month-close'))];
  return JSON.stringify(backlog.map(({ end, seenAtMs }) => [end, seenAtMs]));
}

async function checkQuiet(deployment: Deployment, before: string): Promise<void> {
  if ((await activityOf(deployment)) === before) return;
  throw new SettingsError(`namespace ${deployment.settings.namespace} is in use: stop its producers, API and workers`);
}

const lacksStart = async ({ kafka }: Deployment, topic: string) =>
  (await kafka.offsets(topic)).some(({ start }) => start > 0);

async function checkCopyable(from: Deployment, { namespace }: Settings): Promise<void> {
  const { kafka, topics } = from;
  for (const topic of Object.values(topicsOf(namespace))) {
    if ((await kafka.partitionCount(topic)) !== undefined)
      throw new SettingsError(`${topic} exists already: choose a namespace that was never used`);
  }
  for (const topic of [topics.invoices, topics['credit-notes']]) {
    if ((await kafka.partitionCount(topic)) === undefined)
      throw new SettingsError(`${topic} is missing: upgrade the namespace first`);
    if (await lacksStart(from, topic))
      throw new Error(`Kafka no longer has the start of ${topic}, so it cannot be copied`);
  }
}

/**
 * Copies a namespace into a new one: its issued documents, which stay facts, and its log if Kafka has all of it, or else
 * its state, as checkpoints. The new workers then fill Redis as they would after a wipe.
 */
export async function reshard(
  from: Deployment,
  settings: Settings,
  shards: number,
  { fromState, onProgress }: ReshardOptions = {},
): Promise<Resharded> {
  await checkCopyable(from, settings);
  const activity = await activityOf(from);
  await sleep(QUIET_MS);
  await checkQuiet(from, activity);
  const movesState = fromState || (await lacksStart(from, from.topics.usage));
  if (movesState) await checkDrained(from);
  let to: Deployment | undefined;
  try {
    await createNamespace(settings, from.log, shards);
    to = await Deployment.open(settings, from.log);
    const invoices = await copyOutputs(from, to, 'invoice.issued');
    const creditNotes = await copyOutputs(from, to, 'credit_note.issued');
    if (movesState) await moveState(from, to, onProgress);
    // The replay must know which sequences consumers have seen.
    else for (const type of ['arrears.changed', 'alert.changed'] as const) await copyOutputs(from, to, type);
    const events = movesState ? undefined : await copyHistory(from, to, onProgress);
    await checkQuiet(from, activity);
    return { events, invoices, creditNotes };
  } catch (error) {
    // Half a copy would bill wrongly, so it is not left to be started.
    await from.kafka.deleteTopics(Object.values(topicsOf(settings.namespace))).catch(() => undefined);
    throw error;
  } finally {
    await to?.close();
  }
}
