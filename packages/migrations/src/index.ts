// Migrations hold all that is known of earlier stored formats, and turn their data into today's. No other package
// should need to know what an earlier release stored.
export { wholeConfigEdit, wholeConfigNote, writtenOf } from './configuration.ts';
export { EARLIER_ID_KEYS, EarlierIds, holdsEarlierIds } from './count-ids.ts';
export { completeInvoice, isOfEarlierRelease, taxRateOf } from './invoices.ts';
export { isEarlierDigestOf, withoutStoppedTotals, withoutStoppedUses } from './settled-hours.ts';
export { AllowanceHistory, lacksAllowances } from './trace/allowances.ts';
export { inferSteps } from './trace/steps.ts';
export { inferStretches, timeRoundedInFormat1, type RecordedAtPrice } from './trace/stretches.ts';
export * from './billing-state.ts';
export { journalFromHistory } from './journal.ts';
export { restateUsage, upgradeBooks } from './rule-changes.ts';
export { staleAfterUpgrade } from './stale-hours.ts';
