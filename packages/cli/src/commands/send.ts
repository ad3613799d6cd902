import type { ReadOptions } from '@meterline/files';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { withReadOptions } from '../options.ts';
import { print } from '../terminal.ts';

async function run(files: string[], flags: ReadOptions & { json?: boolean; config?: string }): Promise<void> {
  const { sendFiles } = await import('../send-files.ts');
  const { sent, invalid } = await withDeployment((deployment) => sendFiles(deployment, files, flags));
  await print(`Sent ${sent} events.${invalid ? ` ${invalid} more were invalid.` : ''}`);
  if (invalid) process.exitCode = 1;
}

export function addSend(program: Command): void {
  const command = program
    .command('send')
    .description('produce the events in files, signing the money events')
    .argument('<file...>', 'events as JSON Lines, JSON, CSV or YAML; - is standard input')
    .option('--config <file>', "the configuration by which CSV is read (default: the running deployment's)")
    .option('--json', 'send JSON even though a schema registry is set');
  withReadOptions(command).action(run);
}
