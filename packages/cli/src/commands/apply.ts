import type { Command } from 'commander';
import { runEdit, withDocumentOptions, type DocumentFlags } from '../changing.ts';

async function run(file: string, flags: DocumentFlags): Promise<void> {
  const config = await (await import('@meterline/files')).loadConfig(file);
  await runEdit(flags, (backend, acts, options) => acts.applyDocument(backend, config, { ...flags, ...options }));
}

export function addApply(program: Command): void {
  const command = program
    .command('apply')
    .description('validate and publish a configuration')
    .argument('<file>', 'the configuration, as YAML or JSON; with no accounts key, accounts stay as they are');
  withDocumentOptions(command).action(run);
}
