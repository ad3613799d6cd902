import type { Commitment } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { isLevel, shareOf, upfrontFee, type Rules } from './rules.ts';

const describe = ({ quantity, sku }: Commitment) => `Commitment to ${quantity} ${sku} a month`;

/** Includes `quantity` each period, used or not, and prices what is used beyond it during its term. */
export const commitment: Rules<Commitment> = {
  exactFor: (config, sku) => config.sku === sku,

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

  allowance(held, { period, sku }) {
    const { quantity, rate, overageRate = rate } = held.config;
    const share = isLevel(sku) ? Fraction.of(1) : shareOf(held, period);
    return { type: 'commitment', quantity: share.times(quantity), covers: held.active, overageRate };
  },
};
