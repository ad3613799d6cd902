import { OUTPUT_TOPICS, isObject, type OutputEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import type { PartitionBounds } from '@meterline/kafka';
import type { NoticeType } from './backend.ts';

export const MOST_RECENT = 200;
/** How far back an account's events are looked for in its partition. */
const RECORDS_SEARCHED = 2000;
/** For each partition. */
const RECORDS_FOLLOWED = 20_000;
/** A multiple of four, so that base64 stays whole. */
const ORIGINAL_LENGTH = 4096;

/** A rejection with a long original cut short. The topic has all of it. */
export function abridged(event: OutputEvent): OutputEvent {
  if (event.type !== 'event.rejected' || event.data.original.length <= ORIGINAL_LENGTH) return event;
  // The copy lets go of the long string, which a slice would keep alive.
  const original = Buffer.from(event.data.original.slice(0, ORIGINAL_LENGTH)).toString();
  return { ...event, data: { ...event.data, original, truncated: true } };
}

function parse(value: Buffer | null, type: NoticeType): OutputEvent | undefined {
  try {
    const event = JSON.parse(String(value)) as OutputEvent;
    return event.type === type && isObject(event.data) ? abridged(event) : undefined;
  } catch {
    return undefined;
  }
}

/** The latest events of a type, newest first, from the tails of its topic's partitions. */
export async function readRecent(deployment: Deployment, type: NoticeType, account?: string): Promise<OutputEvent[]> {
  const { kafka } = deployment;
  const topic = deployment.topics[OUTPUT_TOPICS[type]];
  const key = account === undefined ? undefined : Buffer.from(account);
  const tailOf = async ({ partition, start, end }: PartitionBounds) => {
    const found = new Map<string, { event: OutputEvent; atMs: number }>();
    if (start === end || (account !== undefined && partition !== deployment.homeOf(account))) return [];
    for await (const records of kafka.readRange(
      topic,
      partition,
      Math.max(start, end - (key ? RECORDS_SEARCHED : MOST_RECENT)),
      end,
    )) {
      for (const record of records) {
        const event = !key || record.key?.equals(key) ? parse(record.value, type) : undefined;
        if (event && !found.has(event.id)) found.set(event.id, { event, atMs: record.timeMs });
      }
    }
    return [...found.values()].reverse();
  };
  const tails = await Promise.all((await kafka.offsets(topic)).map(tailOf));
  const latest = tails.flat().sort((a, b) => b.atMs - a.atMs);
  return latest.slice(0, MOST_RECENT).map(({ event }) => event);
}

/** Makes a function that reads on from where it last stopped. It passes over all but the latest of a long backlog. */
export function followNotices(deployment: Deployment, type: NoticeType): () => AsyncGenerator<OutputEvent> {
  const { kafka } = deployment;
  const topic = deployment.topics[OUTPUT_TOPICS[type]];
  const positions: number[] = [];
  return async function* () {
    for (const { partition, start, end } of await kafka.offsets(topic)) {
      const from = Math.max(start, end - RECORDS_FOLLOWED, positions[partition] ?? 0);
      if (from >= end) continue;
      for await (const records of kafka.readRange(topic, partition, from, end)) {
        for (const { offset, value } of records) {
          positions[partition] = offset + 1;
          const event = parse(value, type);
          if (event) yield event;
        }
      }
    }
  };
}
