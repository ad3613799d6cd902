import { Deployment, readSettings } from '@meterline/deployment';
import { createLog } from '@meterline/runtime';

/** Runs a command against the deployment that the environment names, and closes it afterwards. */
export async function withDeployment<T>(
  use: (deployment: Deployment) => Promise<T>,
  { needsSecret = false, name = 'meterline' } = {},
): Promise<T> {
  const settings = readSettings();
  const deployment = await Deployment.open(settings, createLog(name, settings.logLevel), { needsSecret });
  try {
    return await use(deployment);
  } finally {
    await deployment.close();
  }
}
