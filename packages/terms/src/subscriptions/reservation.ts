import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import type { Reservation } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Rules } from './rules.ts';

/** Paid for every hour of the term. Its cover is lost by the hour, so it is netted as each hour is settled. */
export const reservation: Rules<Reservation> = {
  periodFee: ({ config, active }, period) => ({
    type: 'commitment_fee',
    description: `Hourly reservation of ${config.count} ${config.sku}`,
    quantity: Fraction.of(overlapSeconds(active, period)).over(HOUR_SECONDS).times(config.count),
    unitPrice: Fraction.of(config.rate),
  }),
};
