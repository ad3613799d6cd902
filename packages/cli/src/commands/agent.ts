import type { Command } from 'commander';
import { print } from '../terminal.ts';

async function run({ config, dryRun = false }: { config: string; dryRun?: boolean }): Promise<void> {
  const [{ runAgent }, { untilStopped }] = await Promise.all([
    import('@meterline/agent'),
    import('@meterline/runtime'),
  ]);
  await runAgent({ configFile: config, dryRun, print, stopped: untilStopped() });
}

export function addAgent(program: Command): void {
  program
    .command('agent')
    .description("meter this Linux host's CPU and memory each second, until stopped")
    .requiredOption('--config <file>', 'which cgroups and processes belong to which account, as YAML or JSON')
    .option('--dry-run', 'print the events, and send nothing')
    .action(run);
}
