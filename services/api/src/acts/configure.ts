// Every write of the configuration goes through here, from a route or a command.
import { isDeepStrictEqual } from 'node:util';
import { quote } from '@meterline/contracts';
import type { Plan, Planner } from '@meterline/deployment';
import { previewEdit, type PriceChange } from '@meterline/engine';
import { Decimal, minorDigits } from '@meterline/money';
import { writerOf, type Backend } from '../backends/backend.ts';
import { Problem } from '../problem.ts';
import type { ConfigResult, EditPrice } from '../responses.ts';

export interface WriteOptions {
  /** The name of a token, or of a command's user. */
  by: string;
  dryRun: boolean;
  /** Is shown the priced edit before it is written, and throws to stop it. */
  confirm?: ((priced: ConfigResult) => unknown) | undefined;
  /** Pricing stops after this long, and tells how far it got. */
  pricingMs?: number | undefined;
  onProgress?: ((priced: number, of: number) => void) | undefined;
}

const ENGINE_WARNINGS = 100;

function addTo(totals: Map<string, PriceChange>, change: PriceChange): void {
  const { currency } = change;
  const sum = (key: 'invoiced' | 'open' | 'total') =>
    new Decimal(totals.get(currency)?.[key] ?? 0).plus(change[key]).toFixed(minorDigits(currency));
  totals.set(currency, { currency, invoiced: sum('invoiced'), open: sum('open'), total: sum('total') });
}

async function priceOf({ views }: Backend, plan: Plan, { pricingMs = Infinity, onProgress }: WriteOptions) {
  const deadlineMs = performance.now() + pricingMs;
  const { count, previews } = await previewEdit(views, plan);
  const price: EditPrice = { totals: [], accounts: [], priced: 0, of: count };
  const totals = new Map<string, PriceChange>();
  const warnings: string[] = [];
  for await (const { account, changes, warnings: raised } of previews) {
    for (const change of changes) {
      addTo(totals, change);
      price.accounts.push({ account, ...change });
    }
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

const resultOf = ({ changes, warnings, kept, overwritten }: Plan, version: number | null): ConfigResult => ({
  version,
  changes,
  warnings,
  kept,
  overwritten,
});

export async function configure(backend: Backend, planner: Planner, options: WriteOptions): Promise<ConfigResult> {
  const writer = writerOf(backend);
  let shown: ConfigResult | undefined;
  if (options.dryRun || options.confirm) {
    const plan = await backend.config.read(planner);
    const { price, warnings } = await priceOf(backend, plan, options);
    shown = { ...resultOf(plan, null), price, warnings: [...plan.warnings, ...warnings] };
    if (options.dryRun) return shown;
    await options.confirm?.(shown);
  }
  const written = await writer.configure(async (snapshot) => {
    const plan = await planner(snapshot);
    if (!shown || isDeepStrictEqual(plan.changes, shown.changes)) return plan;
    throw new Problem(409, 'someone else changed the configuration meanwhile, so nothing was applied: try again');
  }, options.by);
  return shown ? { ...shown, version: written.version } : resultOf(written, written.version);
}

export const etagOf = (version: number) => `"${version}"`;

/** A proxy that compresses answers marks their tags as weak, so the mark is ignored. */
export function checkMatch(ifMatch: string | undefined, version: number): void {
  const tags = ifMatch?.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
  if (!tags || tags.includes(etagOf(version)) || (version > 0 && tags.includes('*'))) return;
  throw new Problem(412, `it has changed since it was read: its ETag is ${etagOf(version)}. Read it again`);
}
