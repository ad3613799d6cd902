import { setTimeout as sleep } from 'node:timers/promises';
import {
  Checkpointer,
  beginReplay,
  checkZoneData,
  usableCheckpoints,
  type Deployment,
  type Owned,
} from '@meterline/deployment';
import type { createMetrics } from '@meterline/runtime';
import { STREAM, Worker, type Service } from '@meterline/worker';
import { CheckpointSchedule } from './checkpoint-schedule.ts';
import { WindowingProcessor } from './processor.ts';
import { TICK_EVERY_MS, WallClock } from './wall-clock.ts';

/** An empty shard starts from its latest checkpoint, in a new generation of the feed, or else from the log's start. */
async function open(deployment: Deployment, owned: Owned): Promise<WindowingProcessor> {
  const { partition, lease } = owned;
  await checkZoneData(deployment);
  const checkpointer = new Checkpointer(deployment, 'windowing', owned);
  const isEmpty = lease.status.position === undefined && partition < deployment.shards;
  const replay = isEmpty ? await beginReplay(deployment, 'windowing', partition) : {};
  const checkpoint = isEmpty && checkpointer.choose(await usableCheckpoints(deployment, partition));
  if (checkpoint) {
    const generation = await deployment.kafka.endOffset(deployment.topics.feed, partition);
    const figures = { generation, origin: checkpoint.id, ...replay };
    await checkpointer.restore(checkpoint, {
      position: checkpoint.windowing.position,
      stream: STREAM,
      generation,
      figures,
    });
  }
  const opened = { partition, store: lease.reader, figures: { ...lease.status.figures, ...replay } };
  return WindowingProcessor.open(deployment, opened, checkpointer);
}

export function startWindowing(deployment: Deployment, metrics: ReturnType<typeof createMetrics>): Service {
  const worker = new Worker(deployment, 'windowing', (owned) => open(deployment, owned), metrics);
  const stopping = new AbortController();
  const { signal } = stopping;
  const repeat = async (everyMs: number, failure: string, work: (shards: number[]) => Promise<void>) => {
    while (!signal.aborted) {
      await work(worker.partitions.filter((partition) => partition < deployment.shards)).catch((error: Error) =>
        deployment.log.warn({ reason: error.message }, failure),
      );
      // Work falls due on the second, so a tick is sent just after it.
      await sleep(everyMs - (Date.now() % everyMs) + 1, undefined, { signal }).catch(() => undefined);
    }
  };
  const [clock, schedule] = [new WallClock(deployment), new CheckpointSchedule(deployment)];
  const loops = [
    repeat(schedule.checkEveryMs, 'checkpoints were not looked after', (shards) => schedule.check(shards)),
    deployment.settings.clock === 'wall' && repeat(TICK_EVERY_MS, 'no tick was sent', (shards) => clock.tick(shards)),
  ];
  return {
    problems: () => worker.problems(),
    async stop() {
      stopping.abort();
      await Promise.all([...loops, worker.stop()]);
    },
  };
}
