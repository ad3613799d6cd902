import { Fraction, decimalPlaces } from '@meterline/money';
import { padded } from '../figures.ts';

const DECIMALS = 10;

/** Shares of `total` in proportion to `weights`. The running total is what is rounded, so they add up to it exactly. */
export function apportion(total: string, weights: readonly Fraction[]): string[] {
  const whole = Fraction.sum(weights);
  const decimals = Math.max(DECIMALS, decimalPlaces(total));
  let [weighed, given] = [Fraction.ZERO, Fraction.ZERO];
  return weights.map((weight) => {
    weighed = weighed.plus(weight);
    const reached = Fraction.of(whole.isZero() ? total : weighed.times(total).over(whole).toFixed(decimals));
    const share = reached.minus(given);
    given = reached;
    return padded(share.toText(decimals), total);
  });
}
