// Terms say what an account's configuration, with all its edits, puts in force at an instant: prices, plans, allowances
// and fees, with the rules of each price model and type of subscription. They know nothing of events, hours that were
// settled, invoices or storage.
export { overageRateOf, type NamedAllowance } from './allowances.ts';
export { addsBefore, billsDiffer, editReachesBefore, firstDifference } from './compare.ts';
export type { CatalogRevision, Catalogs } from './catalogs.ts';
export { Directory } from './directory.ts';
export { reachOf, type ArrivedEdit } from './edits.ts';
export * from './feed.ts';
export { stretchAt, type LevelStretch } from './levels.ts';
export { onDemandCharges, priceModel, type Charge } from './price-models/index.ts';
export { configWarningsOf, type ConfigWarning } from './config-warnings.ts';
export { openProfile } from './opening.ts';
export { resolveMoment, reviseProfile, type Profile } from './profile.ts';
export { isFree, rateFor, rateNamed, whereOf } from './rates.ts';
export { redoRevisions, type AccountHistory } from './redo.ts';
export {
  adjustUsageFee,
  isLevel,
  labelled,
  type Drawn,
  type Fee,
  type MeterContext,
  type Step,
  type SubscriptionVersion,
} from './subscriptions/index.ts';
export { savingsRate } from './subscriptions/savings-plan.ts';
export { Terms } from './terms.ts';
export * from './usage-total.ts';
