import type { Commitment } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { isLevel, shareOf, upfrontFee, type Rules } from './rules.ts';

const describe = ({ quantity, sku }: Commitment) => `Commitment to ${quantity} ${sku} a month`;

/** Includes `quantity` each period, used or not, and prices what is used beyond it during its term. */
export const commitment: Rules<Commitment> = {
  exactFor: (config, sku) => config.sku === sku,
  includesAsOneTerm: true,

  datedFees(subscription) {
    const { billing, quantity, rate, months } = subscription.config;
    if (billing !== 'upfront' || months === undefined) return [];
    return upfrontFee(subscription, describe(subscription.config), Fraction.of(quantity).times(rate).times(months));
  },

  periodFee(subscription, period) {
    const { config } = subscription;
    if (config.billing !== 'monthly') return undefined;
    const quantity = shareOf(subscription, period).times(config.quantity);
    return { type: 'commitment_fee', description: describe(config), quantity, unitPrice: Fraction.of(config.rate) };
  },

  allowance(subscription, { period, sku }) {
    const { quantity, rate, overageRate = rate } = subscription.config;
    const share = isLevel(sku) ? Fraction.of(1) : shareOf(subscription, period);
    return { type: 'commitment', quantity: share.times(quantity), covers: subscription.active, overageRate };
  },
};
