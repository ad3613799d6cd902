import { setTimeout as sleep } from 'node:timers/promises';
import { Halt } from '@meterline/store';
import { ROLES } from '../backlog.ts';
import type { Deployment } from '../deployment.ts';
import { listCheckpoints, type Checkpoint } from './catalog.ts';

const POLL_MS = 250;
const DEAD_AFTER_MS = 60_000;
const GIVE_UP_AFTER_MS = 3_600_000;

/** Appends a marker to each shard's log, and gives the time that names it. */
export async function requestCheckpoints(deployment: Deployment, shards: number[]): Promise<number> {
  const sentAtMs = Date.now();
  await deployment.sendControl(() => [{ type: 'checkpoint', sentAtMs }], shards);
  return sentAtMs;
}

async function checkRunning(deployment: Deployment, shard: number, sinceMs: number): Promise<void> {
  for (const role of ROLES) {
    const { alarm, seenAtMs = 0 } = await deployment.store(role, shard).status();
    if (alarm) throw new Halt(`${role} partition ${shard} has stopped: ${alarm}`);
    if (Date.now() - Math.max(seenAtMs, sinceMs) > DEAD_AFTER_MS)
      throw new Halt(`no ${role} worker is running partition ${shard}`);
  }
}

/** Asks the running workers for a checkpoint of each shard, and waits for them. */
export async function takeCheckpoints(deployment: Deployment): Promise<Checkpoint[]> {
  const shards = deployment.shardNumbers;
  const sentAtMs = await requestCheckpoints(deployment, shards);
  const waitFor = async (shard: number) => {
    for (; Date.now() - sentAtMs < GIVE_UP_AFTER_MS; await sleep(POLL_MS)) {
      const latest = (await listCheckpoints(deployment, shard)).at(-1);
      if (latest && latest.windowing.marker.sentAtMs >= sentAtMs) return latest;
      await checkRunning(deployment, shard, sentAtMs);
    }
    throw new Error(
      `shard ${shard} has no new checkpoint yet: its workers are behind, or their logs say why they gave up`,
    );
  };
  const taken: Checkpoint[] = [];
  for (const shard of shards) taken.push(await waitFor(shard));
  return taken;
}
