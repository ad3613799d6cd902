import type { OneTime } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Rules } from './rules.ts';

export const oneTime: Rules<OneTime> = {
  datedFees: ({ config, term }) => [
    {
      type: 'one_time_fee',
      description: 'One-time fee',
      date: term.start,
      covers: term,
      quantity: Fraction.of(config.quantity),
      unitPrice: Fraction.of(config.price),
      ...(config.months && { perMonth: Fraction.of(config.price).times(config.quantity).over(config.months) }),
    },
  ],
};
