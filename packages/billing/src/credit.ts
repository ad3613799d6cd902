import type { Period } from '@meterline/calendar';
import { Decimal, Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import type { Drawn } from './meter.ts';

/**
 * What each credit pays, earliest expiry first. A credit pays only what the usage fee grew by during its term.
 * `feeBefore` gives the fee for the period's usage before an instant; at the period's end it includes the true-up.
 */
export function applyCredits(
  terms: Terms,
  period: Period,
  feeBefore: (instant: number) => Decimal,
  drawn: Drawn,
): Map<string, Decimal> {
  const credits = terms.subscriptions('credit', period);
  const paid = new Map<string, Decimal>();
  if (credits.length === 0) return paid;
  const inside = credits
    .flatMap(({ active }) => [active.start, active.end])
    .filter((at) => at > period.start && at < period.end);
  // A volume price can fall as usage grows, so no stretch may count for more than the whole fee.
  const whole = feeBefore(period.end);
  let [start, reached] = [period.start, new Decimal(0)];
  for (const end of [...new Set(inside)].sort((a, b) => a - b).concat(period.end)) {
    const fee = Decimal.max(reached, end === period.end ? whole : Decimal.min(whole, feeBefore(end)));
    let owed = fee.minus(reached);
    for (const { id, purse, config } of credits.filter(({ active }) => active.start <= start && start < active.end)) {
      const left = Fraction.of(config.amount)
        .minus(drawn.get(purse) ?? 0)
        .round(terms.digits);
      const taken = Decimal.min(owed, left);
      if (taken.lte(0)) continue;
      owed = owed.minus(taken);
      paid.set(id, taken.plus(paid.get(id) ?? 0));
      drawn.set(purse, Fraction.of(taken.toFixed()).plus(drawn.get(purse) ?? 0));
    }
    [start, reached] = [end, fee];
  }
  return paid;
}
