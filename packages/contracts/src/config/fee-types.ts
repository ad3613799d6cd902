/** The lines that a minimum can count. */
export const FEE_TYPES = [
  'upfront_fee',
  'commitment_fee',
  'plan_fee',
  'one_time_fee',
  'purchase_fee',
  'cycle_fee',
  'correction',
  'adjustment',
] as const;
