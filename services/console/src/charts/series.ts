import { Decimal, sumDecimals } from '@meterline/money';
import type { Series } from './plot.ts';

const COLORS = 6;

const total = (figures: string[]) => (figures.length ? sumDecimals(figures).toFixed() : null);

/** One series for each name, the largest first. The smallest share one when the colours run out. */
export function seriesBy<T>(
  columns: T[][],
  nameOf: (item: T) => string,
  valueOf: (item: T) => string | null,
): Series[] {
  const sums = new Map<string, Decimal>();
  for (const item of columns.flat()) {
    const value = valueOf(item);
    if (value !== null) sums.set(nameOf(item), new Decimal(value).plus(sums.get(nameOf(item)) ?? 0));
  }
  const names = [...sums].sort(([, a], [, b]) => b.comparedTo(a)).map(([name]) => name);
  const rest = names.length > COLORS ? names.splice(COLORS - 1) : [];
  return [...names.map((name) => [name]), ...(rest.length ? [rest] : [])].map((group) => ({
    label: group === rest ? `${rest.length} others` : group.join(),
    values: columns.map((items) =>
      total(items.flatMap((item) => (group.includes(nameOf(item)) && valueOf(item)) || [])),
    ),
  }));
}
