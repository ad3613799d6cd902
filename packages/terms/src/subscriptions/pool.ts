import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import type { Pool } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { upfrontFee, type Rules } from './rules.ts';

/** Includes `count` units for every real hour of the period that lies inside the term. */
export const pool: Rules<Pool> = {
  datedFees: (subscription) =>
    upfrontFee(
      subscription,
      `Pool of ${subscription.config.count} ${subscription.config.sku}`,
      subscription.config.fee,
    ),

  allowance({ config, term, active }, { period, sku, unitSeconds }) {
    // Counted from the term's start, so that an hour which an edit splits is not rounded up twice.
    const hoursUntil = (end: number) => {
      const hours = Fraction.of(overlapSeconds({ start: term.start, end }, period)).over(HOUR_SECONDS);
      return sku.roundUp ? hours.ceil() : hours;
    };
    const seconds = hoursUntil(active.end).minus(hoursUntil(active.start)).times(HOUR_SECONDS);
    return { type: 'pool', quantity: seconds.times(config.count).over(unitSeconds), covers: period };
  },
};
