import type { Command } from 'commander';
import { fromArgument, runEdit, withEditOptions, type DocumentFlags } from '../changing.ts';

async function run(file: string, flags: DocumentFlags): Promise<void> {
  const config = await (await import('@meterline/files')).loadConfig(file);
  await runEdit(flags, (backend, acts, options) => acts.applyDocument(backend, config, { ...flags, ...options }));
}

export function addApply(program: Command): void {
  const command = program
    .command('apply')
    .description('validate and publish a configuration')
    .argument('<file>', 'the configuration, as YAML or JSON; with no accounts key, accounts stay as they are');
  withEditOptions(command)
    .option(
      '--from <time>',
      'when what is edited in place takes effect, or "now"; by default, as far back as it can',
      fromArgument,
    )
    .option('--prune', 'also remove the accounts that were written one by one, and that the document leaves out')
    .action(run);
}
