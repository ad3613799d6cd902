import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import type { SavingsPlan } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Rules } from './rules.ts';

/** Paid for every hour of the term. What an hour leaves is lost, so it is netted as each hour is settled. */
export const savingsPlan: Rules<SavingsPlan> = {
  periodFee: ({ config, active }, period) => ({
    type: 'commitment_fee',
    description: 'Savings plan, by the hour',
    quantity: Fraction.of(overlapSeconds(active, period)).over(HOUR_SECONDS),
    unitPrice: Fraction.of(config.hourly),
  }),
};
