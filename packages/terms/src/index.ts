export { editReachesBefore, firstDifference } from './compare.ts';
export { Directory } from './directory.ts';
export * from './feed.ts';
export { priceModel, type Charge, type Stretch } from './price-models/index.ts';
export { currencyOf, reviseProfile, type Profile } from './profile.ts';
export type { PricePiece } from './schedule.ts';
export type { Allowance, Fee, Held, MeterContext } from './subscriptions/index.ts';
export { Terms } from './terms.ts';
export * from './usage-total.ts';
