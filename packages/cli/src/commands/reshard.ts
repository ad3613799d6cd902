import type { Command } from 'commander';
import { wholeNumberArgument } from '../options.ts';
import { Progress, percent, print } from '../terminal.ts';

async function run({ to, shards }: { to: string; shards: number }): Promise<void> {
  const [{ readSettings }, { reshard }, { withDeployment }] = await Promise.all([
    import('@meterline/deployment'),
    import('@meterline/windowing'),
    import('../deployment.ts'),
  ]);
  const settings = readSettings({ ...process.env, METERLINE_NAMESPACE: to });
  const progress = new Progress();
  const onProgress = (read: number, of: number) => progress.update(() => `Copying the log: ${percent(read, of)}`);
  const { events, invoices } = await withDeployment((from) => reshard(from, settings, shards, onProgress), {
    needsSecret: true,
  }).finally(() => progress.clear());
  await print(`Copied ${events} events and ${invoices} invoices to ${settings.namespace}, which has ${shards} shards.`);
  await print(`Start the workers with METERLINE_NAMESPACE=${settings.namespace}, and never again with the old one.`);
}

export function addReshard(program: Command): void {
  program
    .command('reshard')
    .description("copy a stopped namespace's log and invoices into a new one with another shard count")
    .requiredOption('--to <namespace>', 'the new namespace, which must not exist')
    .requiredOption('--shards <count>', 'its shard count', wholeNumberArgument(1, 1024))
    .action(run);
}
