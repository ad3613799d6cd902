import { registerPipelineMetrics, type Deployment } from '@meterline/deployment';
import { createMetrics } from '@meterline/runtime';
import { deploymentBackend } from './backends/deployment.ts';
import { serveApi } from './server.ts';
import type { ApiSettings } from './settings.ts';
import { startWebhook } from './webhook.ts';

/** Serves a deployment over HTTP, and feeds the webhook if there is one. */
export async function startApi(deployment: Deployment, settings: ApiSettings): Promise<{ stop(): Promise<void> }> {
  const { log } = deployment;
  const metrics = createMetrics();
  registerPipelineMetrics(metrics, deployment);
  const server = await serveApi({ ...settings, backend: deploymentBackend(deployment, metrics), log, metrics });
  try {
    const webhook = settings.webhook && (await startWebhook(settings.webhook, log, metrics));
    return { stop: async () => void (await Promise.all([server.close(), webhook?.stop()])) };
  } catch (error) {
    await server.close();
    throw error;
  }
}
