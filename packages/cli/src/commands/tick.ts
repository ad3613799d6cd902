import { formatInstant } from '@meterline/calendar';
import { EARLIEST, LATEST } from '@meterline/contracts';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { timeArgument } from '../options.ts';
import { Progress, percent, print } from '../terminal.ts';

async function run({ to, wait }: { to: number; wait?: boolean }): Promise<void> {
  if (to < EARLIEST || to >= LATEST) throw new Error('--to must lie in the years 2000 to 2099');
  const { advanceClock } = await import('@meterline/windowing');
  const { awaitWorkers } = await import('@meterline/deployment');
  const progress = new Progress();
  await withDeployment(
    async (deployment) => {
      await advanceClock(deployment, to, (read, of) =>
        progress.update(() => `Checking unread records: ${percent(read, of)}`),
      );
      if (wait)
        await awaitWorkers(deployment, (role, left) => progress.update(() => `Waiting for ${role}: ${left} records`));
    },
    { needsSecret: true },
  ).finally(() => progress.clear());
  await print(`${wait ? 'The workers have reached' : 'The clock is set to'} ${formatInstant(to)}.`);
}

export function addTick(program: Command): void {
  program
    .command('tick')
    .description('advance a manual clock, which never goes back: for tests, and for loading history')
    .requiredOption('--to <time>', 'the new time', timeArgument)
    .option('--wait', 'return once the workers have published all that is due')
    .action(run);
}
