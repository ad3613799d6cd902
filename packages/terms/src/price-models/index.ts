import type { Pricing } from '@meterline/contracts';
import { graduated } from './graduated.ts';
import type { PriceModel } from './model.ts';
import { packaged } from './package.ts';
import { perUnit } from './per-unit.ts';
import { volume } from './volume.ts';

export type { Charge, Stretch } from './model.ts';

export const hasPrice = (pricing: Pricing) => (pricing.price ?? pricing.tiers ?? pricing.package) !== undefined;

export function priceModel(pricing: Pricing): PriceModel {
  if (pricing.price !== undefined) return perUnit(pricing.price);
  if (pricing.package) return packaged(pricing.package);
  if (pricing.tiers) return { graduated, volume }[pricing.tiers.mode](pricing.tiers.steps);
  throw new RangeError('a price needs one of price, tiers and package');
}
