// A key that Redis has evicted reads as empty, and would be billed as no usage. So each commit keeps a list of the keys
// that should exist, and the meta hash keeps the length of the list.
import { Halt } from './format.ts';
import { mastersOf } from './masters.ts';
import type { PartitionStore } from './partition-store.ts';
import { checkAnswer, runScript } from './scripts.ts';

export const KEY_LIST = 'keys';
const NAMES_PER_CALL = 1000;

export class KeyLost extends Halt {
  constructor(key: string) {
    super(
      `Redis has lost some of this partition's keys, such as "${key}". Check that it cannot evict keys, then delete all of this shard's keys to rebuild them`,
    );
  }
}

const listAndMeta = ({ prefix }: PartitionStore) => [`${prefix}meta`, prefix + KEY_LIST];

/** Every key in Redis that starts with `prefix`, whole. This walks through all of Redis. */
export async function scanKeys({ redis }: PartitionStore, prefix: string): Promise<string[]> {
  const keys = new Set<string>();
  for (const node of mastersOf(redis)) {
    for await (const found of node.scanStream({ match: `${prefix}*`, count: 2000 })) {
      for (const key of found as string[]) keys.add(key);
    }
  }
  return [...keys];
}

/** The keys that hold the engine's documents, whether they are listed or not. */
export async function listKeys(store: PartitionStore): Promise<string[]> {
  const keys = (await scanKeys(store, store.prefix)).map((key) => key.slice(store.prefix.length));
  return keys.filter((key) => !['meta', 'outbox', KEY_LIST].includes(key));
}

/** Lists the keys of state that was stored without a list. */
export async function makeKeyList(store: PartitionStore, epoch: string): Promise<void> {
  const names = await listKeys(store);
  if (!names.includes('shard')) throw new KeyLost('shard');
  for (let isDone = false; !isDone;) {
    const some = names.splice(0, NAMES_PER_CALL);
    checkAnswer(await runScript(store.redis, 'listKeys', listAndMeta(store), [epoch, ...some]));
    isDone = some.length === 0;
  }
}

export async function checkKeys(store: PartitionStore): Promise<void> {
  let [cursor, lost]: [string, string?] = ['0'];
  do {
    [cursor, lost] = await runScript<[string, string?]>(store.redis, 'checkKeys', listAndMeta(store), [cursor]);
    if (lost !== undefined) throw new KeyLost(lost);
  } while (cursor !== '0');
}

/** Deletes all of a shard's keys, for both workers. They must be stopped. */
export async function deleteShard(store: PartitionStore): Promise<void> {
  const keys = await scanKeys(store, store.shardPrefix);
  while (keys.length > 0) await store.redis.unlink(keys.splice(0, NAMES_PER_CALL));
}
