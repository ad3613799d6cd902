import type { MeterRate } from '@meterline/contracts';
import type { Fraction } from '@meterline/money';

/** Some of a period's on-demand usage. A price change makes several stretches; tiers count on across them. */
export interface Stretch {
  /** The on-demand units before this stretch, and after it. */
  from: Fraction;
  to: Fraction;
  /** The on-demand units of the whole period. */
  total: Fraction;
  /** The stretches before this one whose price is of the same `kind`, and whether there is a later one. */
  earlier: readonly Pick<Stretch, 'from' | 'to'>[];
  isLast: boolean;
}

export interface Charge {
  type: MeterRate['type'];
  quantity: Fraction;
  unitPrice: string;
}

export interface PriceModel {
  /** Prices of one kind carry on from each other: a package that was begun, or a step's fee that was paid. */
  kind: string;
  /** The price of the first unit, which hourly records show. */
  listPrice: Fraction;
  charges(stretch: Stretch): Charge[];
}
