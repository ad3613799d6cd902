import type { Range } from '@meterline/calendar';
import type { Settling } from '../measures/index.ts';
import { entriesFromTotals } from '../measures/reversals.ts';
import type { UsageSet } from '../usage/usage-set.ts';
import type { ReversalLedger } from './documents.ts';
import type { HourStore } from './hour-store.ts';

/** A SKU's first reversal in a period needs to know what each hour used of it. */
export async function openLedgers(
  { period, terms, document }: Settling,
  usage: UsageSet,
  store: HourStore,
  settled?: Range,
): Promise<void> {
  for (const { sku, kind } of usage.allSeries()) {
    if (kind !== 'reversal' || document.reversals.has(sku)) continue;
    const measure = terms.skuIn(sku, period)?.measure ?? 'sum';
    if (measure !== 'sum' && measure !== 'duration') continue;
    const starts = settled ? Array.from(terms.calendar.hoursIn(settled), ({ start }) => start) : [];
    const hours = await store.read(starts);
    const ledger: ReversalLedger = new Map();
    for (const [index, start] of starts.entries()) {
      const totals = hours[index]?.totals.filter((total) => total.sku === sku && total.measure === measure);
      if (totals?.length) ledger.set(start, entriesFromTotals(totals, start));
    }
    document.reversals.set(sku, ledger);
  }
}
