// Carries what an admin does to Kafka: edits of the configuration, and money events. The API and the command line both
// call it. It knows no HTTP and no terminal, and judges nothing: the rules are the engine's.
export { nowOf, type Act } from './act.ts';
export {
  deploymentActBackend,
  meteredTypes,
  replayProblem,
  requireRedis,
  writerOf,
  type ActBackend,
  type Writer,
} from './backend.ts';
export type { WriteOptions } from './configure.ts';
export { applyAccount, applyDocument, revert, rollBack } from './documents.ts';
export { addSubscription, changePlan, closeAccount, endSubscription } from './edits.ts';
export { INPUTS } from './inputs.ts';
export {
  addCharge,
  approveInvoice,
  creditInvoice,
  holdInvoice,
  recordPayment,
  refundPayment,
  reissueInvoice,
  tooFine,
} from './money.ts';
export { RESULTS, type ConfigHistory, type ConfigResult, type EditPrice, type MoneyResult } from './results.ts';
export { datedEdits, readVersion } from './versions.ts';
