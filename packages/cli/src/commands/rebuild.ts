import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { chosenShards, shardOption } from '../shard-option.ts';
import { print } from '../terminal.ts';

async function run(deployment: Deployment, only: number | undefined): Promise<void> {
  const { resetShards } = await import('@meterline/deployment');
  for await (const { shard, checkpoint } of resetShards(deployment, chosenShards(deployment, only))) {
    const takenAt = checkpoint && new Date(checkpoint.windowing.marker.sentAtMs).toISOString();
    await print(
      `Shard ${shard} will be rebuilt from ${takenAt ? `its checkpoint of ${takenAt}` : 'the start of its log'}.`,
    );
  }
  await print('Start the workers. Issued invoices stand, and any difference becomes a correction.');
}

export function addRebuild(program: Command): void {
  program
    .command('rebuild')
    .description("empty a stopped namespace's Redis state, so that the workers replay as much of the log as Kafka has")
    .addOption(shardOption())
    .action(async ({ shard }: { shard?: number }) => {
      await withDeployment((deployment) => run(deployment, shard), { needsSecret: true });
    });
}
