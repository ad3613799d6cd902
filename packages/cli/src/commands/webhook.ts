import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { formatOption } from '../options.ts';
import { print } from '../terminal.ts';

interface WebhookFlags {
  account?: string;
  format: 'table' | 'json';
}

async function readQueues(deployment: Deployment, { account }: WebhookFlags) {
  const { openSetAside } = await import('@meterline/api');
  return (await openSetAside(deployment)).map((partition) => ({
    partition,
    queues: partition.queues.filter((queue) => account === undefined || queue.account === account),
  }));
}

const timeOf = (ms: number) => `${new Date(ms).toISOString().slice(0, 19)}Z`;

async function list(deployment: Deployment, flags: WebhookFlags): Promise<void> {
  const queues = (await readQueues(deployment, flags)).flatMap((one) => one.queues);
  const rows = queues.map(({ account, type, events, reason = null, retryAtMs }) => ({
    account,
    type,
    ids: [...events.keys()],
    since: timeOf(events.values().next().value?.sinceMs ?? 0),
    retryAt: timeOf(Math.max(retryAtMs, Date.now())),
    reason,
  }));
  if (flags.format === 'json') for (const row of rows) await print(JSON.stringify(row));
  else if (rows.length === 0) await print('No event is set aside.');
  else {
    const { table } = await import('../columns.ts');
    const cells = rows.map(({ account, ids, since, retryAt, reason }) => [
      account || '-',
      ids[0] ?? '',
      since,
      retryAt,
      reason ?? '',
      String(ids.length),
    ]);
    await print(table(['Account', 'First event', 'Since', 'Next attempt', 'Reason', 'Events'], cells, 5));
  }
}

async function retry(deployment: Deployment, flags: WebhookFlags): Promise<void> {
  let count = 0;
  for (const { partition, queues } of await readQueues(deployment, flags)) {
    for (const { events } of queues) count += events.size;
    await partition.requestRetry(queues);
  }
  const next = 'A running API sends them now; "meterline webhook list" shows what is left.';
  await print(count ? `Events to retry: ${count}. ${next}` : 'No event is set aside.');
}

export function addWebhook(program: Command): void {
  const webhook = program.command('webhook').description('list or retry the events that the webhook has refused');
  webhook
    .command('list')
    .description('list the events that are set aside, by account and type')
    .option('--account <name>', 'only those of this account')
    .addOption(formatOption())
    .action((flags: WebhookFlags) => withDeployment((deployment) => list(deployment, flags)));
  webhook
    .command('retry')
    .description('have the API send them now, in place of at their next attempt')
    .option('--account <name>', 'only those of this account')
    .action((flags: WebhookFlags) => withDeployment((deployment) => retry(deployment, flags)));
}
