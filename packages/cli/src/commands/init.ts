import type { Command } from 'commander';
import { wholeNumberArgument } from '../options.ts';
import { print } from '../terminal.ts';

interface InitFlags {
  shards?: number;
  replicas?: number;
  minInSync?: number;
  maxInvoiceBytes?: number;
}

async function run({ shards: wantedShards, ...chosen }: InitFlags): Promise<void> {
  const { createLog } = await import('@meterline/runtime');
  const { initialize, readSettings } = await import('@meterline/deployment');
  const settings = readSettings();
  const { shards, topics, schemaId, warnings } = await initialize(
    { ...settings, topics: { ...settings.topics, ...chosen } },
    createLog('init', settings.logLevel),
    wantedShards,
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
    .option(
      '--replicas <count>',
      'copies of each new topic (default: 3, or 1 on a single broker)',
      wholeNumberArgument(1, 32),
    )
    .option(
      '--min-in-sync <count>',
      'copies that a write must reach (default: 2 of 3 or more, else 1)',
      wholeNumberArgument(1, 32),
    )
    .option(
      '--max-invoice-bytes <bytes>',
      "the invoice topic's message size (default: 32 MiB, or less if Kafka refuses that)",
      wholeNumberArgument(2 ** 16, 2 ** 30),
    )
    .action(run);
}
