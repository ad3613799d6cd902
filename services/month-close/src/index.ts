export { MonthCloseProcessor } from './processor.ts';
export { startMonthClose } from './service.ts';
