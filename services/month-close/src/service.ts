import { Worker, type Deployment, type Service, type createMetrics } from '@meterline/stream';
import { MonthCloseProcessor } from './processor.ts';

export function startMonthClose(deployment: Deployment, metrics: ReturnType<typeof createMetrics>): Service {
  return new Worker(deployment, 'month-close', (opened) => MonthCloseProcessor.open(deployment, opened), metrics);
}
