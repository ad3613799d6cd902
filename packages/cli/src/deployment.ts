import type { Deployment } from '@meterline/deployment';
import type { Views } from '@meterline/engine';

/** Runs a command against the deployment that the environment names, and closes it afterwards. */
export async function withDeployment<T>(
  use: (deployment: Deployment) => Promise<T>,
  { needsSecret = false, name = 'meterline' } = {},
): Promise<T> {
  const { Deployment, readSettings } = await import('@meterline/deployment');
  const { createLog } = await import('@meterline/runtime');
  const settings = readSettings();
  const deployment = await Deployment.open(settings, createLog(name, settings.logLevel), { needsSecret });
  try {
    return await use(deployment);
  } finally {
    await deployment.close();
  }
}

/** Every account as the workers hold it. */
export async function viewsOf(deployment: Deployment): Promise<Views> {
  const { Views } = await import('@meterline/engine');
  const shards = deployment.shardNumbers.map((shard) => deployment.storesOf(shard));
  return new Views(shards, deployment.homeOf.bind(deployment), () => Math.floor(Date.now() / 1000));
}
