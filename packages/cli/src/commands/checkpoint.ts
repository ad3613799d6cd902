import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { formatOption } from '../options.ts';
import { print } from '../terminal.ts';

interface CheckpointFlags {
  format: 'table' | 'json';
  list?: boolean;
}

async function run(deployment: Deployment, { format, list }: CheckpointFlags): Promise<void> {
  const { takeCheckpoints, usableCheckpoints } = await import('@meterline/deployment');
  const taken = list ? undefined : await takeCheckpoints(deployment);
  for (const shard of deployment.shardNumbers) {
    const checkpoints = taken?.slice(shard, shard + 1) ?? (await usableCheckpoints(deployment, shard));
    if (checkpoints.length === 0 && format === 'table') await print(`Shard ${shard} has no checkpoint.`);
    for (const { windowing, 'month-close': monthClose } of checkpoints) {
      const [offset, takenAt] = [windowing.position, new Date(windowing.marker.sentAtMs).toISOString()];
      const bytes = windowing.data.bytes + monthClose.data.bytes;
      const line = `Shard ${shard}: ${bytes} bytes at ${takenAt}, covering the usage before offset ${offset}.`;
      await print(format === 'json' ? JSON.stringify({ shard, offset, takenAt, bytes }) : line);
    }
  }
}

export function addCheckpoint(program: Command): void {
  program
    .command('checkpoint')
    .description("have the running workers copy each shard's state to Kafka now, and wait for it")
    .option('--list', 'only list the checkpoints that can be restored')
    .addOption(formatOption())
    .action(async (flags: CheckpointFlags) => {
      await withDeployment((deployment) => run(deployment, flags), { needsSecret: true });
    });
}
