// A shard whose Redis was emptied works through its history again, and until it is done its state is of the past.
// Each worker then has the figure `replayUntil`: the position in its input at which it is back in the present.
// Month-close sets it to 0 once it has also published what the replay has put right.
import type { PartitionStatus, Role } from '@meterline/store';
import { ROLES } from './backlog.ts';
import type { Deployment } from './deployment.ts';

/** Month-close's `replayUntil` while windowing is still writing the feed. */
export const REPLAY_END_UNKNOWN = Number.MAX_SAFE_INTEGER;

/**
 * Month-close's key for the accounts whose arrears or alert events are numbered higher than the engine numbers them,
 * because an earlier run through the log used those sequences. It does not follow from the log.
 */
export const SEQUENCE_SHIFTS = 'sequence-shifts';

/** A worker that finds records in one of these, and has no state, is not the shard's first. */
const TRACES = {
  windowing: ['feed', 'invoices', 'checkpoints'],
  'month-close': ['invoices', 'arrears', 'alerts', 'checkpoints'],
} as const;

async function hasRunBefore({ kafka, topics }: Deployment, role: Role, shard: number): Promise<boolean> {
  for (const topic of TRACES[role].map((name) => topics[name])) {
    if ((await kafka.partitionCount(topic)) !== undefined && (await kafka.endOffset(topic, shard)) > 0) return true;
  }
  return false;
}

/** The figures with which a worker starts a shard that is empty in Redis. A new shard has nothing to replay. */
export async function beginReplay(deployment: Deployment, role: Role, shard: number): Promise<Record<string, number>> {
  const { kafka, topics } = deployment;
  const isRepeat = await hasRunBefore(deployment, role, shard);
  if (role === 'windowing') return isRepeat ? { replayUntil: await kafka.endOffset(topics.usage, shard) } : {};
  const { figures } = await deployment.store('windowing', shard).status();
  return isRepeat || figures.replayUntil ? { replayUntil: REPLAY_END_UNKNOWN } : {};
}

/** Month-close's `replayUntil`. It is known once windowing has published all of its own replay. */
export async function findReplayEnd(deployment: Deployment, shard: number): Promise<number> {
  const { published, figures } = await deployment.store('windowing', shard).status();
  if (figures.generation === undefined || published < (figures.replayUntil ?? 0)) return REPLAY_END_UNKNOWN;
  return deployment.kafka.endOffset(deployment.topics.feed, shard);
}

/**
 * True from the moment that a shard's state is deleted until both workers are back where its log then ended. Ordinary
 * lag does not count. Kafka is asked only while a worker has no position.
 */
export async function isReplaying(deployment: Deployment, shard: number): Promise<boolean> {
  const judge = async (role: Role, { position, figures }: PartitionStatus) => {
    if (position !== undefined) return position < (figures.replayUntil ?? 0);
    return 'replayUntil' in (await beginReplay(deployment, role, shard));
  };
  const verdicts = ROLES.map(async (role) => judge(role, await deployment.store(role, shard).status()));
  return (await Promise.all(verdicts)).includes(true);
}
