// The worker that gives the feed to month-close's engine, and publishes what that issues. The rules are the engine's.
export { FACTS, readIssued, type Issued } from './issued.ts';
export { MonthCloseProcessor } from './processor.ts';
export { startMonthClose } from './service.ts';
