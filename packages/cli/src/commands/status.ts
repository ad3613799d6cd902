import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { formatOption } from '../options.ts';
import { print, printable } from '../terminal.ts';

const WATCH_EVERY_MS = 2000;
const CLEAR_SCREEN = '\x1b[H\x1b[J';

async function run({ format, watch }: { format: 'table' | 'json'; watch?: boolean }): Promise<void> {
  const { readPipelineStatus } = await import('@meterline/deployment');
  const { untilStopped } = await import('@meterline/runtime');
  const { statusText } = await import('../status-text.ts');
  await withDeployment(async (deployment) => {
    const show = async () => {
      const status = await readPipelineStatus(deployment);
      process.exitCode = status.healthy ? 0 : 1;
      const clear = watch && process.stdout.isTTY ? CLEAR_SCREEN : '';
      await print(format === 'json' ? JSON.stringify(status) : clear + statusText(status));
    };
    if (!watch) return show();
    const stopped = untilStopped().then(() => true);
    do {
      // An outage is what one watches for, so it does not end the watch.
      await show().catch(({ message }: Error) => {
        process.exitCode = 2;
        console.error(printable(message));
      });
    } while (!(await Promise.race([stopped, sleep(WATCH_EVERY_MS, false)])));
  });
}

export function addStatus(program: Command): void {
  program
    .command('status')
    .description(
      'show lag, clocks and counts, with or without workers; exit 1 on an alarm, or unless every partition is running',
    )
    .option('--watch', 'show it again every two seconds')
    .addOption(formatOption())
    .action(run);
}
