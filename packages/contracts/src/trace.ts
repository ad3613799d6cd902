// What rating did, as an invoice keeps it. Reports read this, and do not work it out again.

/** In the order in which usage is netted against them. */
export const ALLOWANCE_TYPES = ['reservation', 'savings-plan', 'pool', 'plan', 'pack', 'commitment'] as const;

export type AllowanceType = (typeof ALLOWANCE_TYPES)[number];

/** A list price with no finite decimal, such as one unit's of a package, is stated to these. */
export const PRICE_DECIMALS = 20;

/** Some of a stretch's usage: what one allowance took, or what one price applied to. */
export type UsagePart =
  | { type: AllowanceType; quantity: string; subscription: string }
  | { type: 'on_demand' | 'stopped' | 'overage' | 'tier'; quantity: string; unitPrice: string }
  /** The units that went into packages. The meter's `rates` say how many packages were billed. */
  | { type: 'package' | 'unpriced'; quantity: string };

/** A meter's usage during a time in which its prices and terms stayed the same. */
export interface UsageStretch {
  from: string;
  to: string;
  /** Set on stopped time that has a price of its own. */
  stopped?: true;
  /** The price of the first unit, as hourly records show it. Null where there is none. */
  listPrice: string | null;
  /** How much of the parts `roundUp` added. */
  roundedUp?: string;
  /** Where a level has several stretches: this one's figure, and the share of it that the parts add up to. */
  level?: { figure: string; share: string };
  /** Those of all a meter's stretches add up to its `used`. */
  parts: UsagePart[];
}

/** One allowance in one period. A pack has one for each of its terms. */
export interface AllowanceDraw {
  type: AllowanceType;
  /** For `plan`, the plan's name. */
  subscription: string;
  /** Null for a savings plan, which is measured in money. */
  sku: string | null;
  unit: string;
  /** A pack's whole term, and for any other the part of its term in the period. `to` is null if it has no end. */
  from: string;
  to: string | null;
  /** What it includes from `from` to `to`. */
  size: string;
  /** What it had left when the period began. Late usage in earlier periods counts. */
  opening: string;
  drawn: string;
  /** How much of it would have covered all the period's usage of its SKUs. */
  demand: string;
}

/** One step towards a discount, minimum, surcharge or credit. A line's steps add up to it, but for its rounding. */
export interface AdjustmentStep {
  type: 'discount' | 'minimum' | 'surcharge' | 'credit';
  description: string;
  /** Where the step is a share of an amount: that amount, and the share as a fraction. */
  base?: string;
  rate?: string;
  /** To 8 decimals. */
  amount: string;
}
