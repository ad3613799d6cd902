import type { ChangedPeriod, ShardAudit, StartChoice } from '@meterline/audit';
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

function fateOf({ cause, isFinal, reference = 'it' }: ChangedPeriod, amountsOnly: boolean): string {
  if (isFinal) return 'behind the horizon, so it stays as invoiced';
  if (cause === 'rules') return `not billed, unless you reissue ${reference}`;
  return amountsOnly ? 'a rebuild would correct it' : 'the next invoice corrects it';
}

function changeLine(change: ChangedPeriod, amountsOnly: boolean): string {
  const { account, periodStart, periodEnd, currency, invoiced, corrected, difference, cause } = change;
  const source = cause === 'rules' ? "this version's rules give" : 'the log gives';
  const signed = difference.startsWith('-') ? difference : `+${difference}`;
  const amounts = `invoiced ${invoiced} ${currency}, and ${source} ${corrected} (${signed})`;
  return `  ${account}: ${periodStart} to ${periodEnd}: ${amounts}; ${fateOf(change, amountsOnly)}`;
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
    debtsUnchecked > 0 && `  The journals of ${debtsUnchecked} accounts were not checked: they kept changing.`,
    ...differences.map(({ account, where, detail }) => `  ${account ?? '(whole shard)'}: ${where}: ${detail}`),
    ...changes.map((change) => changeLine(change, outcome.amountsOnly)),
  ].filter((line) => line !== false);
}

/** A changed period needs nobody, unless only a rebuild would correct it. */
const needsAction = ({ differences, changes, amountsOnly }: ShardAudit) =>
  differences.length > 0 || (amountsOnly && changes.some(({ cause, isFinal }) => cause === 'invoice' && !isFinal));

async function audit(deployment: Deployment, { format, shard: only, from }: AuditFlags): Promise<number> {
  const { auditShard } = await import('@meterline/audit');
  const progress = new Progress();
  let [exitCode, amountsOnly, hasChanges] = [0, false, false];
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
    hasChanges ||= !('error' in result) && result.changes.length > 0;
  }
  if (exitCode === 0 && format === 'table')
    await print(
      `${amountsOnly ? "The invoices' amounts" : 'Redis and the invoices'} agree with the log${hasChanges ? ', but for the periods listed' : ''}.`,
    );
  return exitCode;
}

export function addAudit(program: Command): void {
  program
    .command('audit')
    .description(
      'replay the log in memory, compare it with Redis and the issued invoices, and check the journals; exit 1 if they differ',
    )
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
