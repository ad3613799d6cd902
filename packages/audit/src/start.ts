import {
  ROLES,
  earliestStart,
  readCheckpointData,
  usableCheckpoints,
  type Checkpoint,
  type Deployment,
} from '@meterline/deployment';
import { MemoryStore } from '@meterline/state';
import { FORMAT, Halt, wrongFormat, type Role } from '@meterline/store';
import { STREAM } from '@meterline/worker';

/** The log's first record, or the latest checkpoint. Left out, the earliest point from which Redis follows. */
export type StartChoice = 'start' | 'checkpoint';

/** Where a replay begins, and the state that it begins with. */
export interface Start {
  offset: number;
  /** Of the last frame in the feed. */
  sequence: number;
  memory: Record<Role, MemoryStore>;
  /** Redis does not follow from there by this version's rules, since an earlier version began it. */
  amountsOnly: boolean;
}

async function isOfEarlierFormat(deployment: Deployment, shard: number): Promise<boolean> {
  let isEarlier = false;
  for (const store of ROLES.map((role) => deployment.store(role, shard))) {
    const format = (await store.format()) ?? FORMAT;
    if (format > FORMAT) throw new Halt(`Redis holds ${wrongFormat(format)}`);
    isEarlier ||= format < FORMAT || (await store.status()).figures.upgradedFrom !== undefined;
  }
  return isEarlier;
}

/** State that an earlier format began follows by this version's rules only from a checkpoint that this version took. */
async function findCheckpoint(
  deployment: Deployment,
  shard: number,
  choice: StartChoice | undefined,
  isEarlier: boolean,
) {
  const earliest = await earliestStart(deployment, shard);
  if (choice === 'start' && earliest) throw new Error('Kafka no longer has the start of its log');
  if (choice === 'start' || (!choice && !isEarlier)) return earliest;
  const usable = await usableCheckpoints(deployment, shard);
  if (!choice) return usable.find(({ format }) => format === FORMAT) ?? earliest;
  if (usable.length === 0) throw new Error('it has no checkpoint: take one with "meterline checkpoint"');
  return usable.at(-1);
}

/** Gives the feed's sequence number. Month-close's own place in the feed is no part of what is compared. */
async function load(deployment: Deployment, shard: number, checkpoint: Checkpoint, memory: Start['memory']) {
  for (const role of ROLES) {
    for await (const writes of readCheckpointData(deployment, shard, checkpoint[role])) memory[role].apply(writes);
  }
  const [key, field] = STREAM;
  const [stream] = await memory['month-close'].get(key, [field]);
  memory['month-close'].apply([{ key, field, value: null }]);
  return (JSON.parse(stream ?? '') as { sequence: number }).sequence;
}

export async function chooseStart(deployment: Deployment, shard: number, choice?: StartChoice): Promise<Start> {
  const isEarlier = await isOfEarlierFormat(deployment, shard);
  const checkpoint = await findCheckpoint(deployment, shard, choice, isEarlier);
  const memory = { windowing: new MemoryStore(), 'month-close': new MemoryStore() };
  if (!checkpoint) return { offset: 0, sequence: 0, memory, amountsOnly: isEarlier };
  const sequence = await load(deployment, shard, checkpoint, memory);
  return { offset: checkpoint.windowing.position, sequence, memory, amountsOnly: checkpoint.format < FORMAT };
}
