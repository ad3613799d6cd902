import { ConfigLog, registerPipelineMetrics, type Deployment } from '@meterline/deployment';
import { createMetrics } from '@meterline/runtime';
import { deploymentBackend } from './backends/deployment.ts';
import { repeat } from './repeat.ts';
import { serveApi } from './server.ts';
import type { ApiSettings } from './settings.ts';
import { startWebhook } from './webhook/index.ts';

/** How often to look for an edit whose writer died before sending it to the shards, and send it. */
const MEND_EVERY_MS = 5000;

/** Serves a deployment over HTTP, and feeds the webhook if there is one. */
export async function startApi(deployment: Deployment, settings: ApiSettings): Promise<{ stop(): Promise<void> }> {
  const { log } = deployment;
  const metrics = createMetrics();
  registerPipelineMetrics(metrics, deployment);
  const configs = new ConfigLog(deployment);
  const server = await serveApi({
    ...settings,
    backend: deploymentBackend(deployment, metrics, configs),
    log,
    metrics,
  });
  try {
    const webhook = settings.webhook && (await startWebhook(deployment, settings.webhook, metrics));
    const stopMending = repeat(MEND_EVERY_MS, () => configs.mend(), log);
    return {
      async stop() {
        stopMending();
        await Promise.all([server.close(), webhook?.stop()]);
      },
    };
  } catch (error) {
    await server.close();
    throw error;
  }
}
