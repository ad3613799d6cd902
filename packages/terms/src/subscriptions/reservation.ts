import { HOUR_SECONDS, overlapSeconds } from '@meterline/calendar';
import type { Reservation } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { shareOf, upfrontFee, type Rules } from './rules.ts';

const describe = ({ per, count, sku }: Reservation) =>
  `${per === 'month' ? 'Monthly' : 'Hourly'} reservation of ${count} ${sku}`;

/** Paid for all of the term. Its cover is lost by the hour, so it is netted as each hour is settled. */
export const reservation: Rules<Reservation> = {
  accruesByTheHour: true,

  datedFees(subscription) {
    const { billing, per, count, rate, months } = subscription.config;
    if (billing !== 'upfront' || months === undefined) return [];
    const length =
      per === 'month' ? months : Fraction.of(subscription.term.end - subscription.term.start).over(HOUR_SECONDS);
    return upfrontFee(subscription, describe(subscription.config), Fraction.of(count).times(rate).times(length));
  },

  periodFee(subscription, period) {
    const { config, active } = subscription;
    if (config.billing === 'upfront') return undefined;
    const length =
      config.per === 'month'
        ? shareOf(subscription, period)
        : Fraction.of(overlapSeconds(active, period)).over(HOUR_SECONDS);
    const [quantity, unitPrice] = [length.times(config.count), Fraction.of(config.rate)];
    return { type: 'commitment_fee', description: describe(config), quantity, unitPrice };
  },
};
