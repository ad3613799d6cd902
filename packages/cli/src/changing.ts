// What the commands that change something share: who asks, showing the price, and asking first.
import { userInfo } from 'node:os';
import type * as Acts from '@meterline/acts';
import { EARLIEST, LATEST } from '@meterline/contracts';
import { InvalidArgumentError, type Command } from 'commander';
import { withDeployment } from './deployment.ts';
import { formatOption, timeArgument, wholeNumberArgument } from './options.ts';
import { Progress, confirm, percent, print, printable } from './terminal.ts';

export interface ChangeFlags {
  dryRun?: boolean;
  yes?: boolean;
  /** In seconds. */
  wait: number;
  format: 'table' | 'json';
}

export interface DocumentFlags extends ChangeFlags {
  prune?: boolean;
  from?: number | 'now';
}

const LINES_SHOWN = 200;

export const withChangeOptions = (command: Command) =>
  command
    .option('--dry-run', 'only show what it would do, and what that comes to in money')
    .option('--wait <seconds>', "how long to wait for the workers' verdict", wholeNumberArgument(0, 3600), 10)
    .addOption(formatOption());

export const withEditOptions = (command: Command) =>
  withChangeOptions(command).option('--yes', 'at a terminal, neither work out the price nor ask first');

export function fromArgument(text: string): number | 'now' {
  const from = text === 'now' ? text : timeArgument(text);
  if (from === 'now' || (from >= EARLIEST && from < LATEST)) return from;
  throw new InvalidArgumentError('It must lie in the years 2000 to 2099.');
}

/** A container's user may have no name. */
export function author(): string {
  try {
    return `cli:${userInfo().username}`;
  } catch {
    return 'cli';
  }
}

export async function withBackend<T>(use: (backend: Acts.ActBackend, acts: typeof Acts) => Promise<T>): Promise<T> {
  const acts = await import('@meterline/acts');
  return withDeployment((deployment) => use(acts.deploymentActBackend(deployment), acts), { needsSecret: true });
}

export async function showLines(prefix: string, lines: readonly string[], count = lines.length): Promise<void> {
  const shown = lines.slice(0, LINES_SHOWN);
  for (const line of shown) await print(prefix + printable(line));
  if (count > shown.length) await print(`${prefix}and ${count - shown.length} more`);
}

const plus = (amount: string) => (/^[\d.]*[1-9]/.test(amount) ? '+' : '');

async function showPrice({ totals, accounts }: Acts.EditPrice): Promise<void> {
  if (accounts.length === 0) return void (await print('No bill so far changes.'));
  const { grouped, table } = await import('./columns.ts');
  const signed = (amount: string) => plus(amount) + grouped(amount);
  const row = (name: string, { currency, invoiced, open, total }: (typeof totals)[0]) => [
    name,
    currency,
    ...[invoiced, open, total].map(signed),
  ];
  const rows = accounts.slice(0, LINES_SHOWN).map((change) => row(change.account, change));
  if (accounts.length > rows.length) rows.push([`and ${accounts.length - rows.length} more`]);
  const head = ['Account', 'Currency', 'Invoiced periods', 'Open period', 'Total'];
  await print(`\n${table(head, [...rows, ...totals.map((total) => row('All accounts', total))], 2)}\n`);
}

async function showLaterFees({ later }: Acts.EditPrice): Promise<void> {
  if (later.length === 0) return;
  const { grouped, table } = await import('./columns.ts');
  const rows = later
    .slice(0, LINES_SHOWN)
    .map(({ account, currency, periodStart, amount }) => [
      account,
      currency,
      periodStart.slice(0, 10),
      plus(amount) + grouped(amount),
    ]);
  if (later.length > rows.length) rows.push(['and more']);
  await print(`${table(['Account', 'Currency', 'Later period', 'Fees before tax'], rows, 3)}\n`);
}

/** `whatIsKept` tells of the accounts that the edit leaves alone. */
async function showEdit(result: Acts.ConfigResult, whatIsKept: (accounts: string) => string): Promise<void> {
  const { changes, warnings, kept, price, undone = [] } = result;
  await showLines('', changes.length ? changes : ['No changes.']);
  await showLines('warning: ', warnings);
  if (undone.length > 0)
    await print(
      `Undoes ${undone.length} ${undone.length === 1 ? 'version' : 'versions'}, the first of them ${undone[0]}.`,
    );
  if (kept) await print(whatIsKept(`${kept} ${kept === 1 ? 'account' : 'accounts'}`));
  if (!price || changes.length === 0) return;
  await showPrice(price);
  await showLaterFees(price);
}

async function ask({ price, overwritten }: Acts.ConfigResult): Promise<void> {
  const reaches = price?.accounts.some(({ invoiced }) => /[1-9]/.test(invoiced));
  const sums = price?.totals.map(({ invoiced, currency }) => `${invoiced} ${currency}`).join(' and ');
  const reasons = [
    ...(reaches ? [`changes invoiced periods by ${sums}`] : []),
    ...(overwritten.length ? ['replaces what was written for single accounts'] : []),
  ];
  if (reasons.length === 0) return;
  if (!(await confirm(`This ${reasons.join(', and ')}. Apply it?`))) throw new Error('nothing was applied');
}

/** Makes one write of the configuration, and tells of it. */
export async function runEdit(
  { dryRun = false, yes, wait, format }: ChangeFlags,
  write: (backend: Acts.ActBackend, acts: typeof Acts, options: Acts.WriteOptions) => Promise<Acts.ConfigResult>,
  whatIsKept = (accounts: string) => `Kept ${accounts} that the document leaves out. --prune removes them.`,
): Promise<void> {
  const progress = new Progress();
  const asks = process.stdin.isTTY && !yes && !dryRun;
  const showAndAsk = async (priced: Acts.ConfigResult) => {
    progress.clear();
    if (format === 'table') await showEdit(priced, whatIsKept);
    await ask(priced);
  };
  const onProgress = (priced: number, of: number) =>
    progress.update(() => `Pricing ${of} accounts: ${percent(priced, of)}`);
  const options = { by: author(), dryRun, waitMs: wait * 1000, onProgress, confirm: asks ? showAndAsk : undefined };
  const result = await withBackend((backend, acts) => write(backend, acts, options)).finally(() => progress.clear());
  if (format === 'json') return void (await print(JSON.stringify(result)));
  if (!asks) await showEdit(result, whatIsKept);
  else if (result.verdict === 'pending') await showLines('warning: ', result.warnings.slice(-1));
  if (result.noEffect) await print(printable(`This has no effect: ${result.noEffect}.`));
  if (dryRun) await print('Nothing was applied.');
  else
    await print(
      result.noEffect ? `Version ${result.version} stays the latest.` : `Applied as version ${result.version}.`,
    );
}
