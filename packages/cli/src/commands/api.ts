import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';

/** Whatever was acknowledged is in Kafka, so a stop that hangs on an unreachable server can safely be cut short. */
const STOP_WITHIN_MS = 8000;

async function run(): Promise<void> {
  const { untilStopped } = await import('@meterline/runtime');
  const stopped = untilStopped();
  const { readApiSettings, startApi } = await import('@meterline/api');
  const { readSettings } = await import('@meterline/deployment');
  const settings = readApiSettings(readSettings(), process.env);
  await withDeployment(
    async (deployment) => {
      const api = await startApi(deployment, settings);
      await stopped;
      deployment.log.info('stopping');
      setTimeout(() => process.exit(), STOP_WITHIN_MS).unref();
      await api.stop();
    },
    { needsSecret: true, name: 'api' },
  );
}

export function addApi(program: Command): void {
  program
    .command('api')
    .description('serve the HTTP API and the console until stopped; any number can run')
    .action(run);
}
