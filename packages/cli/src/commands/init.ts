import type { Command } from 'commander';
import { wholeNumberArgument } from '../options.ts';
import { print } from '../terminal.ts';

async function run(flags: { shards?: number }): Promise<void> {
  const { createLog } = await import('@meterline/runtime');
  const { initialize, readSettings } = await import('@meterline/deployment');
  const settings = readSettings();
  const { shards, topics, schemaId, warnings } = await initialize(
    settings,
    createLog('init', settings.logLevel),
    flags.shards,
  );
  await print(`Namespace ${settings.namespace} is ready: ${shards} shards, on the ${settings.clock} clock.`);
  await print(`Topics: ${topics.join(', ')}`);
  if (schemaId !== undefined) await print(`Avro schema: id ${schemaId}`);
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('create the topics, register the schemas, and check Kafka and Redis; safe to repeat')
    .option(
      '--shards <count>',
      'how many workers of each kind can share the load, for good (default: 8)',
      wholeNumberArgument(1, 1024),
    )
    .action(run);
}
