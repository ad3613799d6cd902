// A reversal takes back its meter's latest units up to its time, and next the earliest after. Once a SKU has one in a
// period, the period keeps a ledger of that SKU by the hour, from which each hour learns what it has lost.
import { compareText } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { UsageTotal } from '@meterline/terms';
import type { LedgerEntry as Entry, ReversalLedger } from '../settle/documents.ts';
import { addTo } from '../settle/tally.ts';
import type { CountSeries } from '../usage/count-series.ts';
import type { CountedUnits } from './counted.ts';
import type { HourMeter } from './hour-meter.ts';

interface Remainder {
  hour: number;
  entry: Entry;
  units: bigint;
}

interface Taken extends Required<Omit<Entry, 'quantity'>> {
  units: bigint;
}

const compareEntries = (a: Entry, b: Entry) =>
  a.at - b.at ||
  Number(a.by !== undefined) - Number(b.by !== undefined) ||
  compareText(a.rate, b.rate) ||
  compareText(JSON.stringify([a.by, a.quantity]), JSON.stringify([b.by, b.quantity]));

function usageEntries(rates: Map<string, bigint>, at: number): Entry[] {
  return [...rates].map(([rate, units]) => ({ at, rate, quantity: fromUnits(units) }));
}

/** The entries of an hour that was settled before its SKU had any reversal. */
export function entriesFromTotals(totals: readonly UsageTotal[], hourStart: number): Entry[] {
  const pieces = new Map<number, Map<string, bigint>>();
  for (const { pieceStart, part, rate, quantity } of totals) {
    if (part !== 'running') continue;
    const rates = pieces.get(pieceStart) ?? new Map<string, bigint>();
    addTo(rates, rate, toUnits(quantity));
    pieces.set(pieceStart, rates);
  }
  return [...pieces].flatMap(([start, rates]) => usageEntries(rates, Math.max(start, hourStart))).sort(compareEntries);
}

function entriesOfHour(meter: HourMeter, all: readonly CountSeries[], reversals: readonly CountSeries[]): Entry[] {
  const entries = reversals.flatMap((series) =>
    series.within().map(({ at, sum }): Entry => {
      const { rate, dimensions } = meter.lot(meter.pieceAt(at), series.dimensions);
      const quantity = fromUnits(toUnits(sum) * BigInt(meter.perUnit));
      return { at, rate, quantity, by: { resource: series.resource, dimensions } };
    }),
  );
  const cuts = [...new Set([...meter.pieces.map(({ start }) => start), ...entries.map(({ at }) => at + 1)])];
  const { end: hourEnd } = meter.settling.hour;
  for (const [index, start] of cuts.sort((a, b) => a - b).entries()) {
    const rates = new Map<string, bigint>();
    for (const series of start < hourEnd ? all : []) {
      const { rate } = meter.lot(meter.pieceAt(start), series.dimensions);
      addTo(rates, rate, series.sum({ start, end: cuts[index + 1] ?? hourEnd }));
    }
    entries.push(...usageEntries(rates, start));
  }
  return entries.sort(compareEntries);
}

/** What each hour loses, and what the reversals found nothing for. */
export function allocate(ledger: ReversalLedger): { taken: Map<number, Taken[]>; excess: bigint } {
  const taken = new Map<number, Taken[]>();
  const meters = new Map<string, { usage: Remainder[]; reversals: Remainder[] }>();
  for (const [hour, entries] of [...ledger].sort(([a], [b]) => a - b)) {
    for (const entry of entries) {
      const { usage, reversals } = meters.get(entry.rate) ?? { usage: [], reversals: [] };
      meters.set(entry.rate, { usage, reversals });
      (entry.by ? reversals : usage).push({ hour, entry, units: toUnits(entry.quantity) });
      for (
        let [from, by] = [usage.at(-1), reversals[0]];
        from && by?.entry.by;
        [from, by] = [usage.at(-1), reversals[0]]
      ) {
        const units = from.units < by.units ? from.units : by.units;
        const lost = { at: from.entry.at, rate: entry.rate, by: by.entry.by, units };
        if (!taken.get(from.hour)?.push(lost)) taken.set(from.hour, [lost]);
        if ((from.units -= units) === 0n) usage.pop();
        if ((by.units -= units) === 0n) reversals.shift();
      }
    }
  }
  const left = [...meters.values()].flatMap(({ reversals }) => reversals);
  return { taken, excess: left.reduce((sum, { units }) => sum + units, 0n) };
}

const describe = (taken: readonly Taken[] = []) =>
  JSON.stringify(taken.map((one) => ({ ...one, units: String(one.units) })));

/** Enters the hour in its SKU's ledger, if there is one, and subtracts what it loses. */
export function takeBack(counted: CountedUnits, all: readonly CountSeries[], reversals: readonly CountSeries[]): void {
  const { meter } = counted;
  const { hour, document, outdated } = meter.settling;
  const ledger = document.reversals.get(meter.sku);
  if (!ledger || !(all.length || reversals.length || ledger.has(hour.start))) return;
  const before = allocate(ledger).taken;
  ledger.set(hour.start, entriesOfHour(meter, all, reversals));
  const { taken } = allocate(ledger);
  for (const start of new Set([...before.keys(), ...taken.keys()])) {
    if (start !== hour.start && describe(before.get(start)) !== describe(taken.get(start))) outdated.push(start);
  }
  for (const { at, rate, by, units } of taken.get(hour.start) ?? []) {
    counted.add(by.resource, meter.lot(meter.pieceAt(at), by.dimensions, rate), -units);
  }
}
