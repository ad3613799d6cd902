import type { RuleChange, ShardAudit, StartChoice } from '@meterline/audit';
import type { Deployment } from '@meterline/deployment';
import { Option, type Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { formatOption } from '../options.ts';
import { chosenShards, shardOption } from '../shard-option.ts';
import { Progress, percent, print, printable } from '../terminal.ts';

interface AuditFlags {
  format: 'table' | 'json';
  shard?: number;
  from?: StartChoice;
}

type Outcome = { shard: number } & (ShardAudit | { error: string });

function changeLine({
  account,
  periodStart,
  periodEnd,
  currency,
  invoiced,
  corrected,
  difference,
  isFinal,
}: RuleChange) {
  const amounts = `invoiced ${invoiced} ${currency}, and this version's rules give ${corrected}`;
  const signed = difference.startsWith('-') ? difference : `+${difference}`;
  const fate = isFinal ? '; behind the horizon, so it stays as invoiced' : '';
  return `  ${account}: ${periodStart} to ${periodEnd}: ${amounts} (${signed})${fate}`;
}

function linesOf(outcome: Outcome): string[] {
  if ('error' in outcome) return [`Shard ${outcome.shard} could not be audited: ${outcome.error}`];
  const { shard, start, position, end, documents, invoices, creditNotes, differences, changes, debtsUnchecked } =
    outcome;
  const counts = [
    `${position} of ${end} records`,
    `${documents} documents`,
    `${invoices} invoices`,
    creditNotes > 0 && `${creditNotes} credit notes`,
    `${differences.length} differences`,
    changes.length > 0 && `${changes.length} changed periods`,
  ];
  return [
    `Shard ${shard}: ${counts.filter(Boolean).join(', ')}`,
    start > 0 && `  Replayed from the checkpoint at offset ${start}.`,
    outcome.amountsOnly && '  An earlier version began its state, so only amounts are compared.',
    debtsUnchecked > 0 && `  The debts of ${debtsUnchecked} accounts were not checked: month-close is behind.`,
    ...differences.map(({ account, where, detail }) => `  ${account ?? '(whole shard)'}: ${where}: ${detail}`),
    ...changes.map(changeLine),
  ].filter((line) => line !== false);
}

/** Once a shard is rebuilt, nothing more can be done for a period behind the horizon. */
const needsAction = ({ differences, changes, amountsOnly }: ShardAudit) =>
  differences.length > 0 || changes.some(({ isFinal }) => amountsOnly || !isFinal);

async function audit(deployment: Deployment, { format, shard: only, from }: AuditFlags): Promise<number> {
  const { auditShard } = await import('@meterline/audit');
  const progress = new Progress();
  let [exitCode, amountsOnly] = [0, false];
  for (const shard of chosenShards(deployment, only)) {
    const onProgress = (offset: number, position: number) =>
      progress.update(() => `Replaying shard ${shard}: ${percent(Math.min(offset, position), position)}`);
    const result = await auditShard(deployment, shard, { from, onProgress }).catch(({ message }: Error) => ({
      error: message,
    }));
    const outcome = { shard, ...result };
    progress.clear();
    await print(format === 'json' ? JSON.stringify(outcome) : linesOf(outcome).map(printable).join('\n'));
    exitCode = Math.max(exitCode, 'error' in result ? 2 : Number(needsAction(result)));
    amountsOnly ||= !('error' in result) && result.amountsOnly;
  }
  if (exitCode === 0 && format === 'table')
    await print(`${amountsOnly ? "The invoices' amounts" : 'Redis and the invoices'} agree with the log.`);
  return exitCode;
}

export function addAudit(program: Command): void {
  program
    .command('audit')
    .description('replay the log in memory, and compare it with Redis and the issued invoices; exit 1 if they differ')
    .addOption(shardOption())
    .addOption(
      new Option(
        '--from <point>',
        "replay from the log's start or the latest checkpoint (default: as early as can be)",
      ).choices(['start', 'checkpoint']),
    )
    .addOption(formatOption())
    .action(async (flags: AuditFlags) => {
      process.exitCode = await withDeployment((deployment) => audit(deployment, flags), { needsSecret: true });
    });
}
