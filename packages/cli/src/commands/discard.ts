import type { Deployment } from '@meterline/deployment';
import type { Command } from 'commander';
import { viewsOf, withDeployment } from '../deployment.ts';
import type { Discard } from '../discard-accounts.ts';
import { formatOption } from '../options.ts';
import { Progress, confirm, print } from '../terminal.ts';

interface DiscardFlags {
  reason: string;
  dryRun?: boolean;
  yes?: boolean;
  format: 'table' | 'json';
}

async function report(discards: readonly Discard[], { format, dryRun = false }: DiscardFlags): Promise<void> {
  const { discardsText } = await import('../discard-text.ts');
  if (format === 'table') await print(discardsText(discards, dryRun));
  else for (const discard of discards) await print(JSON.stringify(discard));
  if (discards.some(({ refusal }) => refusal !== null)) process.exitCode = 1;
}

async function askFirst(found: readonly Discard[]): Promise<void> {
  if (!process.stdin.isTTY) throw new Error('discarding cannot be undone: look at --dry-run, and then give --yes');
  const { discardsText } = await import('../discard-text.ts');
  console.error(discardsText(found, true));
  if (!(await confirm('This cannot be undone. Discard them?'))) throw new Error('nothing was discarded');
}

async function run(deployment: Deployment, pattern: string, flags: DiscardFlags): Promise<void> {
  const { findDiscards, sendDiscards } = await import('../discard-accounts.ts');
  const views = await viewsOf(deployment);
  const found = await findDiscards(deployment, views, pattern);
  if (flags.dryRun || found.every(({ refusal }) => refusal !== null)) return report(found, flags);
  if (!flags.yes) await askFirst(found);
  const progress = new Progress();
  const onProgress = (left: number) => progress.update(() => `Waiting for the workers: ${left} accounts`);
  const done = sendDiscards(deployment, views, found, { reason: flags.reason, onProgress });
  await report(await done.finally(() => progress.clear()), flags);
}

export function addDiscard(program: Command): void {
  program
    .command('discard')
    .description('discard accounts that were opened by mistake: void their invoices, and drop their usage')
    .argument('<pattern>', 'the whole name, in which * is any text and ? any one character; quote it')
    .option('--reason <text>', 'what the credit notes say', 'The account was opened by mistake.')
    .option('--dry-run', 'only show what would be discarded')
    .option('--yes', 'do not ask')
    .addOption(formatOption())
    .action((pattern: string, flags: DiscardFlags) =>
      withDeployment((deployment) => run(deployment, pattern, flags), { needsSecret: true }),
    );
}
