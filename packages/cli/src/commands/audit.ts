import type { ShardAudit } from '@meterline/audit';
import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { formatOption, wholeNumberArgument } from '../options.ts';
import { Progress, percent, print, printable } from '../terminal.ts';

interface AuditFlags {
  format: 'table' | 'json';
  shard?: number;
}

type Outcome = { shard: number } & (ShardAudit | { error: string });

function linesOf(outcome: Outcome): string[] {
  if ('error' in outcome) return [`Shard ${outcome.shard} could not be audited: ${outcome.error}`];
  const { shard, position, end, documents, invoices, differences } = outcome;
  return [
    `Shard ${shard}: ${position} of ${end} records, ${documents} documents, ${invoices} invoices, ${differences.length} differences`,
    ...differences.map(({ account, where, detail }) => `  ${account ?? '(whole shard)'}: ${where}: ${detail}`),
  ];
}

async function audit(deployment: Deployment, { format, shard: only }: AuditFlags): Promise<number> {
  if (only !== undefined && only >= deployment.shards) throw new Error(`the shards are 0 to ${deployment.shards - 1}`);
  const { auditShard } = await import('@meterline/audit');
  const progress = new Progress();
  let exitCode = 0;
  for (const shard of only === undefined ? deployment.shardNumbers : [only]) {
    const onProgress = (offset: number, position: number) =>
      progress.update(() => `Replaying shard ${shard}: ${percent(Math.min(offset, position), position)}`);
    const result = await auditShard(deployment, shard, onProgress).catch(({ message }: Error) => ({ error: message }));
    const outcome = { shard, ...result };
    progress.clear();
    await print(format === 'json' ? JSON.stringify(outcome) : linesOf(outcome).map(printable).join('\n'));
    exitCode = Math.max(exitCode, 'error' in result ? 2 : Number(result.differences.length > 0));
  }
  if (exitCode === 0 && format === 'table') await print('Redis and the invoices agree with the log.');
  return exitCode;
}

export function addAudit(program: Command): void {
  program
    .command('audit')
    .description('replay the log in memory, and compare it with Redis and the issued invoices; exit 1 if they differ')
    .option('--shard <number>', 'only this shard', wholeNumberArgument(0, 1023))
    .addOption(formatOption())
    .action(async (flags: AuditFlags) => {
      const { withDeployment } = await import('../deployment.ts');
      process.exitCode = await withDeployment((deployment) => audit(deployment, flags), { needsSecret: true });
    });
}
