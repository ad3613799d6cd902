import {
  Checkpointer,
  beginReplay,
  checkZoneData,
  listCheckpoints,
  type Deployment,
  type Owned,
} from '@meterline/deployment';
import type { createMetrics } from '@meterline/runtime';
import { Halt } from '@meterline/store';
import { STREAM, Worker, type Service } from '@meterline/worker';
import { FACTS } from './issued.ts';
import { MonthCloseProcessor } from './processor.ts';

/** Fills an empty shard from a checkpoint of the feed's generation, or else from the one that windowing began it with. */
async function restore(
  deployment: Deployment,
  { partition }: Owned,
  checkpointer: Checkpointer,
  { generation, origin }: { generation: number; origin: number | undefined },
  figures: Record<string, number>,
): Promise<void> {
  const fitting = (await listCheckpoints(deployment, partition)).filter(
    ({ id, windowing }) => id === origin || windowing.generation === generation,
  );
  const checkpoint = checkpointer.choose(fitting);
  if (!checkpoint && origin === undefined) return;
  if (!checkpoint)
    throw new Halt("the checkpoint that windowing started from is gone. Delete all of this shard's keys");
  const position = checkpoint.id === origin ? generation : checkpoint['month-close'].position;
  await checkpointer.restore(checkpoint, { position, stream: STREAM, generation, figures });
}

async function firstFigures(deployment: Deployment, partition: number): Promise<Record<string, number>> {
  const figures = await beginReplay(deployment, 'month-close', partition);
  for (const { topic, takenBefore } of FACTS)
    figures[takenBefore] = await deployment.kafka.endOffset(deployment.topics[topic], partition);
  return figures;
}

/** Undefined until windowing has started the shard, since only that says where in the feed to begin. */
async function open(deployment: Deployment, owned: Owned): Promise<MonthCloseProcessor | undefined> {
  const { partition, lease } = owned;
  await checkZoneData(deployment);
  const { generation, origin } = (await deployment.store('windowing', partition).status()).figures;
  if (generation === undefined) return undefined;
  const checkpointer = new Checkpointer(deployment, 'month-close', owned);
  const isEmpty = lease.status.position === undefined;
  const first = isEmpty ? await firstFigures(deployment, partition) : {};
  if (isEmpty) await restore(deployment, owned, checkpointer, { generation, origin }, first);
  const { position, figures } = lease.status;
  const opened = { partition, position, store: lease.reader, figures: { ...figures, ...first } };
  return MonthCloseProcessor.open(deployment, opened, generation, checkpointer);
}

export function startMonthClose(deployment: Deployment, metrics: ReturnType<typeof createMetrics>): Service {
  return new Worker(deployment, 'month-close', (owned) => open(deployment, owned), metrics);
}
