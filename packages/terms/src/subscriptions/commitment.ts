import type { Commitment } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { shareOf, upfrontFee, type Rules } from './rules.ts';

const describe = ({ quantity, sku }: Commitment) => `Commitment to ${quantity} ${sku} a month`;

/** Includes `quantity` each period, used or not, and prices what is used beyond it. */
export const commitment: Rules<Commitment> = {
  datedFees(held) {
    const { billing, quantity, rate, months } = held.config;
    if (billing !== 'upfront' || months === undefined) return [];
    return upfrontFee(held, describe(held.config), Fraction.of(quantity).times(rate).times(months));
  },

  periodFee(held, period) {
    const { config } = held;
    if (config.billing !== 'monthly') return undefined;
    const quantity = shareOf(held, period).times(config.quantity);
    return { type: 'commitment_fee', description: describe(config), quantity, unitPrice: Fraction.of(config.rate) };
  },

  allowance(held, { period }) {
    const { quantity, rate, overageRate = rate } = held.config;
    return { type: 'commitment', quantity: shareOf(held, period).times(quantity), covers: period, overageRate };
  },
};
