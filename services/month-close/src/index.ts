export { FACTS, readIssued, type Issued } from './issued.ts';
export { MonthCloseProcessor } from './processor.ts';
export { startMonthClose } from './service.ts';
