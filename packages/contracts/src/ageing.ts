/** By the days that an invoice is past due. */
export const AGEING_BUCKETS = ['current', '1-30', '31-60', '61-90', 'over-90'] as const;

export type AgeingBucket = (typeof AGEING_BUCKETS)[number];
