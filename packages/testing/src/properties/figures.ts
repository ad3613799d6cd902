// Outputs, boiled down to figures that can be compared.
import type { OutputEvent, UsageRecord } from '@meterline/contracts';
import { seconds } from '../model/clock.ts';
import { q, ZERO, type Q } from '../model/rational.ts';

type DataOf<Type> = Extract<OutputEvent, { type: Type }>['data'];

export function dataOf<Type extends OutputEvent['type']>(events: readonly OutputEvent[], type: Type): DataOf<Type>[] {
  return events.filter((event) => event.type === type).map(({ data }) => data as DataOf<Type>);
}

/** Adds up the values of each key, and leaves out the zeros. */
export function sums(entries: Iterable<readonly [string | number, Q]>, decimals = 10): Record<string, string> {
  const totals = new Map<string | number, Q>();
  for (const [key, value] of entries) totals.set(key, value.plus(totals.get(key) ?? ZERO));
  return Object.fromEntries(
    [...totals].filter(([, value]) => value.round(decimals).n).map(([key, value]) => [key, value.text(decimals)]),
  );
}

/** What all invoices together have charged for each period. */
export function chargedByPeriod(events: readonly OutputEvent[]): Record<string, string> {
  return sums(
    dataOf(events, 'invoice.issued').flatMap(({ periodStart, lines }) =>
      lines.map((line) => [line.correctsPeriod ? line.from : periodStart, q(line.amount)] as const),
    ),
  );
}

/** The last revision of each hour that has records, by its start. */
export function finalRecords(events: readonly OutputEvent[]): Map<number, UsageRecord[]> {
  const hours = new Map(dataOf(events, 'period.settled').map(({ start, records }) => [seconds(start), records]));
  return new Map([...hours].filter(([, records]) => records.length).sort(([a], [b]) => a - b));
}
