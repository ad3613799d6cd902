import type { Pricing } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { graduated } from './graduated.ts';
import type { Charge, PriceModel } from './model.ts';
import { packaged } from './package.ts';
import { perUnit } from './per-unit.ts';
import { volume } from './volume.ts';

export type { Charge } from './model.ts';

export function priceModel(pricing: Pricing): PriceModel {
  if (pricing.price !== undefined) return perUnit(pricing.price);
  if (pricing.package) return packaged(pricing.package);
  if (pricing.tiers) return { graduated, volume }[pricing.tiers.mode](pricing.tiers.steps);
  throw new RangeError('a price needs one of price, tiers and package');
}

/** What a meter's on-demand usage costs, stretch by stretch. `used` is in order of time, and no quantity is 0. */
export function onDemandCharges(used: readonly { pricing: Pricing; quantity: Fraction }[]): Charge[][] {
  let total = Fraction.ZERO;
  const stretches = used.map(({ pricing, quantity }) => ({
    model: priceModel(pricing),
    from: total,
    to: (total = total.plus(quantity)),
  }));
  return stretches.map((stretch) => {
    const { model, from, to } = stretch;
    const alike = stretches.filter((other) => other.model.kind === model.kind);
    return model.charges({
      from,
      to,
      total,
      earlier: alike.slice(0, alike.indexOf(stretch)),
      isLast: alike.at(-1) === stretch,
    });
  });
}
