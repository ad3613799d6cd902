// Rating turns a period's usage totals and the account's terms into lines before tax, and says how a period that was
// billed differs from that. It knows nothing of invoice numbers, payments or storage.
export { allowanceDraws, allowanceSizes, coveredBy, isHourly, withSpending } from './allowance-draws.ts';
export { billedAs, correctionLines, minus, plus, sumOfBilled, withLines, type Billed } from './corrections.ts';
export {
  forgivenBy,
  isForgivenOn,
  isLicenseLine,
  isSameCycle,
  mattersAfter,
  type ForgivenCycle,
} from './forgiven-cycles.ts';
export { highestLevel } from './levels.ts';
export { line } from './lines.ts';
export { unitOf } from './meter.ts';
export { feeLine, feesIn, ratePeriod, type AddedCharge, type PeriodFacts } from './period-bill.ts';
