import type { MeterRate } from '@meterline/contracts';
import type { Fraction } from '@meterline/money';

/** Some of a period's on-demand usage. A price change makes several stretches; tiers count on across them. */
export interface Stretch {
  /** The on-demand units before this stretch, and after it. */
  from: Fraction;
  to: Fraction;
  /** Those of the whole period. */
  total: Fraction;
}

export interface Charge {
  type: MeterRate['type'];
  quantity: Fraction;
  unitPrice: string;
}

export interface PriceModel {
  /** The price of the first unit, which hourly records show. */
  listPrice: Fraction;
  charges(stretch: Stretch): Charge[];
}
