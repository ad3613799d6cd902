import type { Deployment } from '@meterline/deployment';
import type { createMetrics } from '@meterline/runtime';
import { Worker, type Service } from '@meterline/worker';
import { WindowingProcessor } from './processor.ts';
import { WallClock } from './wall-clock.ts';

export function startWindowing(deployment: Deployment, metrics: ReturnType<typeof createMetrics>): Service {
  const worker = new Worker(deployment, 'windowing', (opened) => WindowingProcessor.open(deployment, opened), metrics);
  const clock = deployment.settings.clock === 'wall' ? new WallClock(deployment, () => worker.partitions) : undefined;
  return {
    problems: () => worker.problems(),
    async stop() {
      await Promise.all([clock?.stop(), worker.stop()]);
    },
  };
}
