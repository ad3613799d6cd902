import type { Role } from '@meterline/store';
import { Argument, type Command } from 'commander';
import { withDeployment } from '../deployment.ts';

/** Redis holds all that was committed, so a stop that hangs on an unreachable server can safely be cut short. */
const STOP_WITHIN_MS = 8000;

async function run(role: Role): Promise<void> {
  const { createMetrics, serveOperations, tuneCollector, untilStopped } = await import('@meterline/runtime');
  tuneCollector();
  const stopped = untilStopped();
  const { createMissingTopics, registerPipelineMetrics } = await import('@meterline/deployment');
  const { refuseEviction } = await import('@meterline/store');
  const start =
    role === 'windowing'
      ? (await import('@meterline/windowing')).startWindowing
      : (await import('@meterline/month-close')).startMonthClose;
  await withDeployment(
    async (deployment) => {
      const { log, settings } = deployment;
      await refuseEviction(deployment.redis);
      // A namespace that an earlier version set up lacks the newer topics.
      await createMissingTopics(deployment, deployment.shards).catch(({ message }: Error) =>
        log.warn({ reason: message }, 'a topic is missing: run "meterline init"'),
      );
      const metrics = createMetrics();
      registerPipelineMetrics(metrics, deployment);
      const service = start(deployment, metrics);
      try {
        const operations = await serveOperations({ ...settings, log, metrics, problems: () => service.problems() });
        await stopped;
        log.info('stopping');
        await operations.close();
      } finally {
        setTimeout(() => process.exit(), STOP_WITHIN_MS).unref();
        await service.stop();
      }
    },
    { needsSecret: true, name: role },
  );
}

export function addWorker(program: Command): void {
  program
    .command('worker')
    .description('run a worker until it is stopped; any number of each kind can run')
    .addArgument(new Argument('<kind>').choices(['windowing', 'month-close']))
    .action(run);
}
