import type { Period } from '@meterline/calendar';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';

/**
 * The least that a period's usage fee may be. Each second adds its share of the highest minimum then in force, so a
 * renewal inside the period adds up, and two at once do not.
 */
export function minimumFee(terms: Terms, period: Period): { id: string; amount: Fraction } | undefined {
  const minimums = terms
    .subscriptions('minimum', period)
    .sort((a, b) => Fraction.of(b.config.amount).compare(a.config.amount));
  const [highest] = minimums;
  if (!highest) return undefined;
  const edges = minimums
    .flatMap(({ active }) => [Math.max(active.start, period.start), Math.min(active.end, period.end)])
    .sort((a, b) => a - b);
  const shares = edges.map((from, index) => {
    const inForce = minimums.find(({ active }) => active.start <= from && from < active.end);
    return Fraction.of(inForce?.config.amount ?? 0).times((edges[index + 1] ?? from) - from);
  });
  return { id: highest.id, amount: Fraction.sum(shares).over(period.monthSeconds) };
}
