import type { Range } from '@meterline/calendar';
import { groupBy } from '@meterline/contracts';
import type { Settling } from '../measures/index.ts';
import { hasDimensions, reversedDimensions, usageEntries } from '../measures/reversals.ts';
import { UsageSet } from '../usage/usage-set.ts';
import type { ReversalLedger } from './documents.ts';
import type { HourStore } from './hour-store.ts';

/** The period's first reversal of a SKU with some dimensions needs to know what each settled hour used with them. */
export async function openLedgers(
  settling: Settling,
  usage: UsageSet,
  store: HourStore,
  settled?: Range,
): Promise<void> {
  const { period, terms, document, declared } = settling;
  const all = usage.allSeries().filter(({ kind }) => kind === 'reversal');
  for (const [sku, reversals] of groupBy(all, ({ sku }) => sku)) {
    const measure = terms.skuIn(sku, period)?.measure ?? 'sum';
    if (measure !== 'sum' && measure !== 'duration') continue;
    const ledger: ReversalLedger = document.reversals.get(sku) ?? new Map();
    document.reversals.set(sku, ledger);
    const known = reversedDimensions(ledger);
    const added = reversals
      .map(({ dimensions }) => declared(sku, dimensions))
      .filter((dimensions) => !known.some((one) => hasDimensions(dimensions, one)));
    if (added.length === 0 || !settled) continue;

    const hours = [...terms.calendar.hoursIn(settled)];
    const stored = await store.read(hours.map(({ start }) => start));
    const kind = measure === 'sum' ? 'count' : 'duration';
    for (const [index, { start, end }] of hours.entries()) {
      const counts = stored[index]?.usage?.counts.filter(([name]) => name === sku);
      if (!counts?.length) continue;
      const series = new UsageSet()
        .unpack({ spans: [], counts })
        .allSeries()
        .filter((one) => one.kind === kind);
      const listed = ledger.get(start) ?? [];
      const missing = usageEntries(settling, series, { start, end: Math.min(end, terms.end) }, added).filter(
        ({ dimensions }) => !listed.some((entry) => !entry.by && entry.dimensions === dimensions),
      );
      if (missing.length) ledger.set(start, [...missing, ...listed]);
    }
  }
}
