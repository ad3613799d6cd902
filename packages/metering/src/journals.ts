// What the journals hold, whatever the commits that wrote them. Two runs through one log agree on this.
import { NEVER } from '@meterline/contracts';
import { Workspace, json, type Reader } from '@meterline/state';
import { CONTENT, wordAt } from './ids/entries.ts';
import { liveIds } from './ids/id-set.ts';
import { SHARD, type ShardState } from './shard.ts';
import { OpenUsage } from './usage/open-usage.ts';

/** An account's unsettled spans, counts and states, each list in no particular order. */
export async function describeOpenUsage(reader: Reader, account: string) {
  const open = new OpenUsage(new Workspace(reader), account);
  await open.load();
  const taken = open.take(NEVER, NEVER);
  const states = new Set(taken?.states.map((state) => JSON.stringify(state)));
  return { spans: [], counts: [], ...taken?.usage.pack(), states: [...states].sort() };
}

/** How many ids the horizon has not passed, and a checksum that ignores their order. */
export async function describeIds(reader: Reader) {
  const state = await new Workspace(reader).load(...SHARD, json<ShardState>());
  let [ids, checksum] = [0, 0];
  for await (const part of liveIds(reader, state?.horizon ?? 0)) {
    ids += part.size;
    // An entry starts with a hash, and ends in its content and day.
    for (const entry of part) checksum = (checksum + (wordAt(entry, 0) ^ wordAt(entry, CONTENT))) >>> 0;
  }
  return { ids, checksum };
}
