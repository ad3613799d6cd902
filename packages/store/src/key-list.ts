// A key or field that Redis has lost reads as empty, and would be billed as no usage. So each commit keeps a list of the
// keys that should exist, with how many fields each has, and the meta hash keeps the length of the list.
import { Halt } from './format.ts';
import { mastersOf } from './masters.ts';
import type { PartitionStore } from './partition-store.ts';
import { checkAnswer, runScript } from './scripts.ts';

export const KEY_LIST = 'keys';
const NAMES_PER_CALL = 1000;

export class KeyLost extends Halt {
  constructor(key: string) {
    super(
      `Redis has lost some of this partition's keys, or fields of them, such as "${key}". Check that nothing evicts or deletes them, then delete all of this shard's keys to rebuild them`,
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
  await countFields(store, epoch, names);
}

/** Lists these keys with as many fields as they have now. */
export async function countFields(store: PartitionStore, epoch: string, keys: readonly string[]): Promise<void> {
  const names = [...keys];
  for (let isDone = false; !isDone;) {
    const some = names.splice(0, NAMES_PER_CALL);
    checkAnswer(await runScript(store.redis, 'listKeys', listAndMeta(store), [epoch, ...some]));
    isDone = some.length === 0;
  }
}

type CheckedPage = [cursor: string, uncounted: string[], lost?: string];

/** Throws if a key or a field is lost. Returns the keys that are listed without their number of fields. */
export async function checkKeys(store: PartitionStore): Promise<string[]> {
  const uncounted: string[] = [];
  let cursor = '0';
  do {
    const [next, names, lost] = await runScript<CheckedPage>(store.redis, 'checkKeys', listAndMeta(store), [cursor]);
    if (lost !== undefined) throw new KeyLost(lost);
    uncounted.push(...names);
    cursor = next;
  } while (cursor !== '0');
  return uncounted;
}

/** Deletes all of a shard's keys, for both workers. They must be stopped. */
export async function deleteShard(store: PartitionStore): Promise<void> {
  const keys = await scanKeys(store, store.shardPrefix);
  while (keys.length > 0) await store.redis.unlink(keys.splice(0, NAMES_PER_CALL));
}
