// Collections decides what follows from an account's debt: arrears, alerts and access. It reads the journal's totals
// and rating's bill so far, and never changes either.
export { ACCESS, readAccess, saveAccess } from './access.ts';
export {
  alertsOf,
  clearAlerts,
  decideAlerts,
  forgetOutlook,
  loadOutlook,
  lookAt,
  readingOf,
  storeOutlook,
} from './alerts.ts';
export { Arrears, arrearsField } from './arrears.ts';
export { alertValue, availableTo, balanceOf, owedBy } from './balance.ts';
export type { CollectedAccount, CollectionState, ReadAccount, Uninvoiced } from './state.ts';
export { cancel, readyAt, schedule, type Timer } from './timers.ts';
