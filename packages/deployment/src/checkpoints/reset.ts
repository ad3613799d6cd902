import { setTimeout as sleep } from 'node:timers/promises';
import { SettingsError } from '@meterline/runtime';
import { deleteShard } from '@meterline/store';
import type { Deployment } from '../deployment.ts';
import { writeNote } from '../notes.ts';
import { usableCheckpoints, type Checkpoint } from './catalog.ts';

/** Longer than an idle worker takes between two commits. */
export const QUIET_MS = 5000;

async function checkStopped(deployment: Deployment, shards: readonly number[]): Promise<void> {
  const stores = shards.flatMap((shard) => Object.values(deployment.storesOf(shard)));
  const lastCommits = async () =>
    (await Promise.all(stores.map((store) => store.status()))).map(({ seenAtMs }) => seenAtMs).join();
  const before = await lastCommits();
  await sleep(QUIET_MS);
  if ((await lastCommits()) !== before) throw new SettingsError('workers are running: stop them first');
}

/** The earliest state from which a shard's log can be replayed: none if the log is whole, or else a checkpoint. */
export async function earliestStart(deployment: Deployment, shard: number): Promise<Checkpoint | undefined> {
  const { kafka, topics } = deployment;
  const { start = 0 } = (await kafka.offsets(topics.usage))[shard] ?? {};
  if (start === 0) return undefined;
  const [earliest] = await usableCheckpoints(deployment, shard);
  if (earliest) return earliest;
  throw new Error(
    `Kafka no longer has ${topics.usage} before offset ${start}, and no checkpoint of shard ${shard} covers that`,
  );
}

/** Empties shards in Redis, and voids the checkpoints after their earliest start. If one has none, nothing is changed. */
export async function* resetShards(deployment: Deployment, shards: readonly number[]) {
  await checkStopped(deployment, shards);
  const plans = await Promise.all(
    shards.map(async (shard) => ({ shard, checkpoint: await earliestStart(deployment, shard) })),
  );
  for (const plan of plans) {
    await writeNote(deployment, plan.shard, { type: 'discard', except: plan.checkpoint?.id });
    await deleteShard(deployment.store('windowing', plan.shard));
    yield plan;
  }
}
