// Every write of the configuration goes through here, from a route or a command.
import { isDeepStrictEqual } from 'node:util';
import { Refusal, quote } from '@meterline/contracts';
import type { ProposedEdit, ProposeEdit } from '@meterline/deployment';
import { previewEdit, type PriceChange } from '@meterline/engine';
import { Decimal, minorDigits } from '@meterline/money';
import { requireReplayed, writerOf, type ActBackend } from './backend.ts';
import type { ConfigResult, EditPrice } from './results.ts';
import { WORKERS_BEHIND } from './workers.ts';

export interface WriteOptions {
  /** The name of a token, or of a command's user. */
  by: string;
  dryRun: boolean;
  /** How long to wait for the workers' verdict. Left out, an act returns once Kafka has it. */
  waitMs?: number | undefined;
  /** Is shown the priced edit before it is written, and throws to stop it. */
  confirm?: ((priced: ConfigResult) => unknown) | undefined;
  /** Is given the version of what the edit replaces, and throws if the caller meant to edit another. */
  checkVersion?: ((version: number) => void) | undefined;
  /** Pricing stops after this long, and tells how far it got. */
  pricingMs?: number | undefined;
  onProgress?: ((priced: number, of: number) => void) | undefined;
}

const ENGINE_WARNINGS = 100;
const LATER_FEES = 1000;

function addTo(totals: Map<string, PriceChange>, change: PriceChange): void {
  const { currency } = change;
  const sum = (key: 'invoiced' | 'open' | 'total') =>
    new Decimal(totals.get(currency)?.[key] ?? 0).plus(change[key]).toFixed(minorDigits(currency));
  totals.set(currency, { currency, invoiced: sum('invoiced'), open: sum('open'), total: sum('total') });
}

async function priceOf(
  { views }: ActBackend,
  proposal: ProposedEdit,
  { pricingMs = Infinity, onProgress }: WriteOptions,
) {
  const deadlineMs = performance.now() + pricingMs;
  const { count, previews } = await previewEdit(views, proposal);
  const price: EditPrice = { totals: [], accounts: [], later: [], priced: 0, of: count };
  const totals = new Map<string, PriceChange>();
  const warnings: string[] = [];
  for await (const { account, changes, later, warnings: raised } of previews) {
    for (const change of changes) {
      addTo(totals, change);
      price.accounts.push({ account, ...change });
    }
    for (const fee of later) if (price.later.length < LATER_FEES) price.later.push({ account, ...fee });
    for (const { message } of raised)
      if (warnings.length < ENGINE_WARNINGS) warnings.push(`account ${quote(account)}: ${message}`);
    price.priced++;
    onProgress?.(price.priced, count);
    if (performance.now() > deadlineMs) break;
  }
  if (price.priced < count)
    warnings.push(
      `only ${price.priced} of ${count} accounts were priced in time: "meterline apply --dry-run" prices all`,
    );
  price.accounts.sort((a, b) => Math.abs(Number(b.total)) - Math.abs(Number(a.total)));
  price.totals = [...totals.values()];
  return { price, warnings };
}

function whyNoEffect({ restores, reverts, kept }: ProposedEdit): string {
  if (reverts !== undefined) return `version ${reverts} is undone already`;
  if (restores === undefined) return 'the configuration says this already';
  if (kept === 0) return `no edit since version ${restores} is in force`;
  return `only acts came after version ${restores}, and a rollback keeps those: revert one, or prune them all`;
}

function resultOf(proposal: ProposedEdit, version: number | null): ConfigResult {
  const { changes, warnings, kept, overwritten, catalog, accounts, undo } = proposal;
  return {
    version,
    changes,
    warnings,
    kept,
    overwritten,
    ...(undo && { undone: undo.undone }),
    ...(!catalog && accounts.length === 0 && { noEffect: whyNoEffect(proposal) }),
  };
}

/** Whether the workers have the edit. One that changes nothing may repeat one that they lack, so it concerns every shard. */
async function awaitEdit(backend: ActBackend, { catalog, accounts }: ProposedEdit, waitMs: number): Promise<boolean> {
  const { views } = backend;
  const deadlineMs = performance.now() + waitMs;
  const shards = catalog || accounts.length === 0 ? views.shards.keys() : accounts.map(([name]) => views.homeOf(name));
  const answers = [...new Set(shards)].map((shard) => writerOf(backend).awaitShard(shard, deadlineMs));
  return (await Promise.all(answers)).every(Boolean);
}

export async function configure(
  backend: ActBackend,
  propose: ProposeEdit,
  options: WriteOptions,
): Promise<ConfigResult> {
  const writer = writerOf(backend);
  let shown: ConfigResult | undefined;
  if (options.dryRun || options.confirm) {
    await requireReplayed(backend, [...backend.views.shards.keys()]);
    const proposal = await backend.config.read(propose);
    const { price, warnings } = await priceOf(backend, proposal, options);
    shown = { ...resultOf(proposal, null), price, warnings: [...proposal.warnings, ...warnings] };
    if (options.dryRun) return shown;
    await options.confirm?.(shown);
  }
  const written = await writer.configure(async (snapshot) => {
    const proposal = await propose(snapshot);
    if (!shown || isDeepStrictEqual(proposal.changes, shown.changes)) return proposal;
    throw new Refusal(
      'conflict',
      'someone else changed the configuration meanwhile, so nothing was applied: try again',
    );
  }, options.by);
  const result = shown ? { ...shown, version: written.version } : resultOf(written, written.version);
  if (options.waitMs === undefined) return result;
  if (await awaitEdit(backend, written, options.waitMs)) return { ...result, verdict: 'accepted' };
  return { ...result, verdict: 'pending', warnings: [...result.warnings, WORKERS_BEHIND] };
}
