import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import type { SavingsPlan } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Rules } from './rules.ts';

/**
 * What a plan pays for a unit that lists at `price`. Usage at one of the SKU's `rates` gets the percentage off that the
 * `written` rate takes off `ownPrice`, the SKU's own. Where that is 0, there is no percentage.
 */
export const savingsRate = (written: string, price: Fraction, ownPrice: Fraction) =>
  ownPrice.isZero() ? Fraction.of(written) : price.times(written).over(ownPrice);

/** Paid for every hour of the term. What an hour leaves is lost, so it is netted as each hour is settled. */
export const savingsPlan: Rules<SavingsPlan> = {
  accruesByTheHour: true,
  periodFee: ({ config, active }, period) => ({
    type: 'commitment_fee',
    description: 'Savings plan, by the hour',
    quantity: Fraction.of(overlapSeconds(active, period)).over(HOUR_SECONDS),
    unitPrice: Fraction.of(config.hourly),
  }),
};
