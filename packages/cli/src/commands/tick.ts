import { formatInstant } from '@meterline/calendar';
import { EARLIEST, LATEST } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { timeArgument } from '../options.ts';
import { Progress, confirm, percent, print } from '../terminal.ts';

interface TickFlags {
  to: number;
  wait?: boolean;
  yes?: boolean;
}

/** A tick cannot be undone, so one that goes back is refused, and one that goes past real time is asked about. */
async function checkTick(deployment: Deployment, { to, yes }: TickFlags): Promise<void> {
  const { isAheadOfRealTime, readManualClock } = await import('@meterline/deployment');
  const clock = deployment.settings.clock === 'manual' ? await readManualClock(deployment) : undefined;
  // On the wall clock, `advanceClock` refuses any tick, and says why.
  if (clock === undefined) return;
  if (to < clock) throw new Error(`the clock is at ${formatInstant(clock)}, and never goes back`);
  if (yes || to === clock || !isAheadOfRealTime(to)) return;
  const risk = `${formatInstant(to)} is ahead of real time. Every period up to then is invoiced for good, and the namespace cannot go live before then.`;
  if (!process.stdin.isTTY) console.error(`warning: ${risk}`);
  else if (!(await confirm(`${risk} Set the clock?`))) throw new Error('the clock was not set');
}

async function run({ to, wait, yes = false }: TickFlags): Promise<void> {
  if (to < EARLIEST || to >= LATEST) throw new Error('--to must lie in the years 2000 to 2099');
  const { advanceClock } = await import('@meterline/windowing');
  const { awaitWorkers } = await import('@meterline/deployment');
  const progress = new Progress();
  await withDeployment(
    async (deployment) => {
      await checkTick(deployment, { to, yes });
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
    .option('--yes', 'neither ask nor warn if the time is ahead of real time')
    .action(run);
}
