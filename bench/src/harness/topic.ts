import type { Deployment } from '@meterline/deployment';
import type { OutgoingMessage } from '@meterline/kafka';
import type { Stack } from '@meterline/tests';
import { knownAnswer, type Answer } from '../workloads/answer.ts';
import { arrivals, toJson, type UsageEvent } from '../workloads/events.ts';
import { configOf, settledBy, type Format, type Workload } from '../workloads/workload.ts';
import { note, type Lab } from './lab.ts';
import { SLICE_MS, pace } from './pace.ts';
import { nowMs, secondsOf } from './timing.ts';

/** A namespace whose usage topic holds a whole workload, and after it the tick that settles its hours. */
export interface Topic {
  stack: Stack;
  workload: Workload;
  format: Format;
  answer: Answer;
  /** The end offset of each partition. */
  ends: number[];
}

/** Avro if the deployment has a registry. */
export async function messageMaker(deployment: Deployment): Promise<(event: UsageEvent) => OutgoingMessage> {
  const { avro, topics } = deployment;
  await avro?.register(topics.usage);
  const homes = new Map<string, number>();
  return (event) => {
    const key = event.subject;
    if (!homes.has(key)) homes.set(key, deployment.homeOf(key));
    return { topic: topics.usage, partition: homes.get(key), key, value: avro ? avro.encode(event) : toJson(event) };
  };
}

/** The next step is generated while the last one is on its way. */
export async function produce(deployment: Deployment, steps: Iterable<UsageEvent[]>): Promise<void> {
  const toMessage = await messageMaker(deployment);
  let sending: Promise<unknown> = Promise.resolve();
  for (const events of steps) {
    const messages = events.map(toMessage);
    await sending;
    sending = deployment.producer.send(messages);
    await new Promise(setImmediate);
  }
  await sending;
}

/**
 * Sends a slice of events at each step of `pace`. Slices that fall due while one is on its way go together, as a
 * producer's do. Returns the share of the schedule's rate that Kafka took.
 */
export async function produceAtPace(
  deployment: Deployment,
  sliceOf: (nth: number, dueAtMs: number) => UsageEvent[],
  goesOn: () => boolean,
): Promise<number> {
  const toMessage = await messageMaker(deployment);
  const waiting: OutgoingMessage[] = [];
  const send = async (nth: number, dueAtMs: number) => {
    waiting.push(...sliceOf(nth, dueAtMs).map(toMessage));
    if (dueAtMs + SLICE_MS > nowMs()) await deployment.producer.send(waiting.splice(0));
  };
  return pace(send, () => goesOn() || waiting.length > 0);
}

/** Every event went to its home partition, so the tick need not look for strays first, as the command does. */
export const tick = (deployment: Deployment, to: number) =>
  deployment.sendControl(() => [{ type: 'manual-tick', to, sentAtMs: Date.now() }]);

export const endsOf = async ({ kafka }: Deployment, topic: string) =>
  (await kafka.offsets(topic)).map(({ end }) => end);

/** Calls `use` with each committed record of a topic, from these offsets on. */
export async function readTopic(
  { kafka }: Deployment,
  topic: string,
  from: readonly number[],
  use: (key: Buffer | null, value: Buffer) => void,
): Promise<void> {
  for (const { partition, start } of await kafka.offsets(topic)) {
    for await (const records of kafka.readRange(topic, partition, from[partition] ?? start)) {
      for (const { key, value } of records) if (value) use(key, value);
    }
  }
}

async function load(stack: Stack, workload: Workload, format: Format): Promise<Topic> {
  const { deployment } = stack;
  await stack.apply(configOf(workload));
  const seconds = await secondsOf(() => produce(deployment, arrivals(workload)));
  await tick(deployment, settledBy(workload));
  const answer = knownAnswer(workload);
  note(`loaded (${workload.name}) as ${format}: ${answer.events} events in ${seconds.toFixed(1)} s`);
  return { stack, workload, format, answer, ends: await endsOf(deployment, deployment.topics.usage) };
}

/** The topic is loaded when `use` first asks for it, and removed afterwards. */
export async function withTopic<T>(
  lab: Lab,
  workload: Workload,
  format: Format,
  use: (topic: () => Promise<Topic>) => Promise<T>,
): Promise<T> {
  let stack: Stack | undefined;
  let topic: Topic | undefined;
  try {
    return await use(async () => (topic ??= await load((stack = await lab.openStack(format)), workload, format)));
  } finally {
    if (stack) await lab.closeStack(stack);
  }
}
