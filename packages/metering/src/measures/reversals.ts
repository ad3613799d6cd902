// A reversal takes back the latest units up to its time, and next the earliest after. Once a SKU has one in a period,
// the period keeps a ledger by the hour of the usage that reversals can take, from which each hour learns what it has lost.
import type { Range } from '@meterline/calendar';
import { compareText, dimensionPairs, groupBy, type Dimensions } from '@meterline/contracts';
import { Fraction, fromUnits, toUnits } from '@meterline/money';
import type { LedgerEntry as Entry, ReversalLedger } from '../settle/documents.ts';
import { addTo } from '../settle/tally.ts';
import type { CountSeries } from '../usage/count-series.ts';
import type { CountedUnits } from './counted.ts';
import type { HourMeter, Settling } from './hour-meter.ts';

/** What is left of an entry. */
interface Remainder {
  hour: number;
  entry: Entry;
  dimensions: Dimensions;
  units: bigint;
}

/** Units that a reversal for `resource` took from the usage at `at`. */
interface Taken {
  at: number;
  dimensions: Dimensions;
  resource: string;
  units: bigint;
}

const compareEntries = (a: Entry, b: Entry) =>
  a.at - b.at ||
  Number(a.by !== undefined) - Number(b.by !== undefined) ||
  compareText(a.dimensions ?? '', b.dimensions ?? '') ||
  compareText(JSON.stringify([a.by, a.quantity]), JSON.stringify([b.by, b.quantity]));

/** Whether usage has all of a reversal's dimensions. */
export function hasDimensions(usage: Dimensions, reversal: Dimensions): boolean {
  if (!reversal || usage === reversal) return true;
  const given = new Map(dimensionPairs(usage));
  return dimensionPairs(reversal).every(([name, value]) => given.get(name) === value);
}

/** The distinct dimensions of a ledger's reversals. */
export function reversedDimensions(ledger: ReversalLedger): Dimensions[] {
  return [...new Set([...ledger.values()].flat().flatMap(({ by }) => by?.dimensions ?? []))];
}

/** One entry for each set of dimensions that has usage in a range, and that one of `reversed` can take. */
export function usageEntries(
  { declared }: Settling,
  all: readonly CountSeries[],
  range: Range,
  reversed: readonly Dimensions[],
): Entry[] {
  const totals = new Map<Dimensions, bigint>();
  for (const series of all) addTo(totals, declared(series.sku, series.dimensions), series.sum(range));
  return [...totals]
    .filter(([dimensions]) => reversed.some((one) => hasDimensions(dimensions, one)))
    .map(([dimensions, units]) => ({ at: range.start, quantity: fromUnits(units), ...(dimensions && { dimensions }) }));
}

/** What 1 in a series of reversals takes from a total: a unit, or one reversal's quantity rounded up to its step. */
function sizeOfOne({ key }: CountSeries, perUnit: number): Fraction {
  const [quantity, step] = key.split(' ');
  if (!quantity || !step) return Fraction.of(perUnit);
  return Fraction.of(quantity).times(perUnit).over(step).ceil().times(step);
}

function entriesOfHour(
  { settling, sku, perUnit, pieces }: HourMeter,
  all: readonly CountSeries[],
  reversals: readonly CountSeries[],
  ledger: ReversalLedger,
): Entry[] {
  const entries = reversals.flatMap((series) => {
    const by = { resource: series.resource, dimensions: settling.declared(sku, series.dimensions) };
    const size = sizeOfOne(series, perUnit);
    return series.within().map(({ at, sum }): Entry => ({ at, quantity: fromUnits(size.times(sum).floorUnits()), by }));
  });
  const reversed = reversedDimensions(new Map(ledger).set(settling.hour.start, entries));
  const cuts = [...new Set([...pieces.map(({ start }) => start), ...entries.map(({ at }) => at + 1)])];
  const { end: hourEnd } = settling.hour;
  for (const [index, start] of cuts.sort((a, b) => a - b).entries()) {
    if (start < hourEnd)
      entries.push(...usageEntries(settling, all, { start, end: cuts[index + 1] ?? hourEnd }, reversed));
  }
  return entries.sort(compareEntries);
}

/**
 * What each hour loses, and what the reversals found nothing for. Each takes the usage with exactly its dimensions. Those
 * that find too little then take usage that has further dimensions too.
 */
export function allocate(ledger: ReversalLedger): { taken: Map<number, Taken[]>; excess: bigint } {
  const taken = new Map<number, Taken[]>();
  const take = (usage: Remainder, reversal: Remainder) => {
    const units = usage.units < reversal.units ? usage.units : reversal.units;
    if (units === 0n) return;
    const lost = {
      at: usage.entry.at,
      dimensions: usage.dimensions,
      resource: reversal.entry.by?.resource ?? '',
      units,
    };
    if (!taken.get(usage.hour)?.push(lost)) taken.set(usage.hour, [lost]);
    usage.units -= units;
    reversal.units -= units;
  };
  const all = [...ledger]
    .sort(([a], [b]) => a - b)
    .flatMap(([hour, entries]) =>
      entries.map((entry): Remainder => {
        const dimensions = entry.by?.dimensions ?? entry.dimensions ?? '';
        return { hour, entry, dimensions, units: toUnits(entry.quantity) };
      }),
    );
  for (const alike of groupBy(all, ({ dimensions }) => dimensions).values()) takeInOrder(alike, take);
  const unmet = all.filter(({ entry, units }) => entry.by && units > 0n);
  if (unmet.length) {
    // The ledger does not tell which of two sets of dimensions came later within an hour.
    const usage = all
      .filter(({ entry, units }) => !entry.by && units > 0n)
      .sort((a, b) => a.hour - b.hour || compareText(a.dimensions, b.dimensions));
    for (const reversal of unmet) {
      const found = usage.filter(
        ({ dimensions, units }) => units > 0n && hasDimensions(dimensions, reversal.dimensions),
      );
      const isEarlier = ({ entry }: Remainder) => entry.at <= reversal.entry.at;
      for (const one of [...found.filter(isEarlier).reverse(), ...found.filter((one) => !isEarlier(one))])
        take(one, reversal);
    }
  }
  return { taken, excess: unmet.reduce((sum, { units }) => sum + units, 0n) };
}

/** Walks through usage and reversals in order of time. The oldest reversal that waits takes the latest usage that is left. */
function takeInOrder(entries: readonly Remainder[], take: (usage: Remainder, reversal: Remainder) => void): void {
  const [left, waiting]: [Remainder[], Remainder[]] = [[], []];
  for (const next of entries) {
    (next.entry.by ? waiting : left).push(next);
    while (left.length && waiting.length) {
      const [usage, reversal] = [left.at(-1) as Remainder, waiting[0] as Remainder];
      take(usage, reversal);
      if (usage.units === 0n) left.pop();
      if (reversal.units === 0n) waiting.shift();
    }
  }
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
  ledger.set(hour.start, entriesOfHour(meter, all, reversals, ledger));
  const { taken } = allocate(ledger);
  for (const start of new Set([...before.keys(), ...taken.keys()])) {
    if (start !== hour.start && describe(before.get(start)) !== describe(taken.get(start))) outdated.push(start);
  }
  for (const { at, dimensions, resource, units } of taken.get(hour.start) ?? []) {
    counted.add(resource, meter.lot(meter.pieceAt(at), dimensions), -units);
  }
}
