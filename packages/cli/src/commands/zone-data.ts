import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { print } from '../terminal.ts';

async function run(deployment: Deployment, accept: boolean): Promise<number> {
  const { acceptZoneData, ownZoneData, readZoneData } = await import('@meterline/deployment');
  const [own, before] = [ownZoneData(), await readZoneData(deployment)];
  const version = accept && before !== own ? await acceptZoneData(deployment, before) : before;
  if (version !== before) await print(`Changed from ${before ?? 'none'}. Workers with other data stop.`);
  const recorded = version ? `is billed with time zone data ${version}` : 'has no time zone data on record';
  await print(`Namespace ${deployment.settings.namespace} ${recorded}, and this Node has ${own}.`);
  return Number(version !== undefined && version !== own);
}

export function addZoneData(program: Command): void {
  program
    .command('zone-data')
    .description("compare this Node's time zone data with the namespace's; exit 1 if they differ")
    .option('--accept', "make this Node's the namespace's")
    .action(async ({ accept = false }: { accept?: boolean }) => {
      process.exitCode = await withDeployment((deployment) => run(deployment, accept), { needsSecret: accept });
    });
}
