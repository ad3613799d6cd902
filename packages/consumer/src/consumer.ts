import { OUTPUT_TOPICS, own, quote, type OutputEvent } from '@meterline/contracts';
import {
  errorReporter,
  missingTopicMessage,
  openConnection,
  wholeNumber,
  type ConnectionOptions,
} from '@meterline/deployment/client';
import { PartitionFollower, type Subscription } from './follow-partition.ts';
import { memorySeenIds, type SeenIds } from './seen-ids.ts';

/** A handler for each type that is wanted. One that throws or rejects gets the same event again, after its error's `retryAfterMs` if it has one. */
export type Handlers = { [Event in OutputEvent as Event['type']]?: (event: Event) => unknown };

export interface ConsumerOptions extends ConnectionOptions {
  /** Consumers with the same name share the events, and go on where the last stopped. A new name starts at the oldest. */
  group: string;
  handlers: Handlers;
  /** An event whose id is in it is passed over. Default: the latest 100,000 ids, in memory. */
  seen?: SeenIds | undefined;
  /** The wait before a retry doubles from 100 ms up to this, less a random part. Default 30000. */
  maxRetryDelayMs?: number | undefined;
  /** Told of each failure that will be tried again, and of each record passed over. Default: a process warning. */
  onError?: ((error: Error) => void) | undefined;
}

export interface Consumer {
  /** Waits for the handlers in progress, commits and leaves the group. A handler must not await it. */
  stop(): Promise<void>;
}

function subscribe(subscription: Subscription, sessionTimeoutMs: number): Consumer {
  const { kafka, groupId, topic } = subscription;
  const followers = new Map<number, PartitionFollower>();
  let stopped = false;

  function onAssigned(partitions: number[]): void {
    if (stopped) return;
    for (const [partition, follower] of followers) if (!partitions.includes(partition)) void follower.stop();
    for (const partition of partitions) {
      const previous = followers.get(partition);
      if (previous && !previous.stopped) continue;
      const commit = (offset: number) => member.commit(partition, offset);
      followers.set(partition, new PartitionFollower(subscription, partition, commit, previous?.stop()));
    }
  }

  const member = kafka.joinGroup({ groupId, topic, sessionTimeoutMs, onAssigned });
  return {
    async stop() {
      stopped = true;
      await Promise.all([...followers.values()].map((follower) => follower.stop()));
      await member.leave();
    },
  };
}

function readHandlers(handlers: Handlers | undefined): (Pick<Subscription, 'type' | 'handle'> & { suffix: string })[] {
  const types = Object.keys(OUTPUT_TOPICS).join(', ');
  const given = Object.entries(handlers ?? {}).filter(([, handle]) => handle !== undefined);
  if (given.length === 0) throw new TypeError(`handlers must have a function for at least one of ${types}`);
  return given.map(([type, handle]) => {
    const suffix = own<string>(OUTPUT_TOPICS, type);
    if (!suffix) throw new TypeError(`handlers has ${quote(type)}, which is none of ${types}`);
    if (typeof handle !== 'function') throw new TypeError(`the handler of ${type} must be a function`);
    return { type: type as Subscription['type'], handle: handle as Subscription['handle'], suffix };
  });
}

/**
 * Delivers Meterline's events at least once, and one account's events of a type in order. Resolves when Kafka has
 * answered and has the topics; after that it outlasts outages.
 */
export async function startConsumer(options: ConsumerOptions): Promise<Consumer> {
  const { group, seen = memorySeenIds() } = options;
  if (typeof group !== 'string' || group === '') throw new TypeError('group must be a name, such as "accounting"');
  const handlers = readHandlers(options.handlers);
  const maxRetryDelayMs = wholeNumber('maxRetryDelayMs', options.maxRetryDelayMs ?? 30_000, 1);
  const report = errorReporter(options.onError);
  const { settings, kafka } = openConnection(options, report);
  const subscriptions = handlers.map(({ suffix, ...handler }) => {
    const topic = `${settings.namespace}.${suffix}`;
    // A group for each topic, so that consumers of one name may handle different types.
    return { ...handler, kafka, topic, groupId: `${group}.${topic}`, seen, maxRetryDelayMs, report };
  });
  try {
    for (const { topic } of subscriptions) {
      if ((await kafka.partitionCount(topic)) === undefined) throw new Error(missingTopicMessage(topic));
    }
  } catch (error) {
    await kafka.close();
    throw error;
  }
  const parts = subscriptions.map((subscription) => subscribe(subscription, settings.sessionTimeoutMs));
  let stopping: Promise<void> | undefined;
  return { stop: () => (stopping ??= Promise.all(parts.map((part) => part.stop())).then(() => kafka.close())) };
}
