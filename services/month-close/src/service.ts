import type { Deployment } from '@meterline/deployment';
import type { createMetrics } from '@meterline/runtime';
import { Worker, type Service } from '@meterline/worker';
import { MonthCloseProcessor } from './processor.ts';

export function startMonthClose(deployment: Deployment, metrics: ReturnType<typeof createMetrics>): Service {
  return new Worker(deployment, 'month-close', (opened) => MonthCloseProcessor.open(deployment, opened), metrics);
}
