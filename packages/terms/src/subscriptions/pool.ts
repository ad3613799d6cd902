import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import type { Pool } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { upfrontFee, type Rules } from './rules.ts';

/** Includes `count` units for every real hour of the period that lies inside the term. */
export const pool: Rules<Pool> = {
  datedFees: (held) => upfrontFee(held, `Pool of ${held.config.count} ${held.config.sku}`, held.config.fee),

  allowance({ config, active }, { period, sku, unitSeconds }) {
    const hours = Fraction.of(overlapSeconds(active, period)).over(HOUR_SECONDS);
    const seconds = (sku.roundUp ? hours.ceil() : hours).times(HOUR_SECONDS);
    return { type: 'pool', quantity: seconds.times(config.count).over(unitSeconds), covers: period };
  },
};
