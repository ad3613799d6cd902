import type { Pack } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { upfrontFee, type Rules } from './rules.ts';

/** Includes `quantity` once, for usage inside the term. */
export const pack: Rules<Pack> = {
  exactFor: (config, sku) => config.sku === sku,
  carriesOver: true,
  datedFees: (subscription) =>
    upfrontFee(
      subscription,
      `Pack of ${subscription.config.quantity} ${subscription.config.sku}`,
      subscription.config.fee,
    ),
  allowance: ({ config, active }) => ({
    type: 'pack',
    quantity: Fraction.of(config.quantity),
    covers: active,
    lasting: true,
  }),
};
