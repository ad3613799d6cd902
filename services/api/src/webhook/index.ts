// Feeds the webhook. A group's offset moves only once the receiver has an event, or the webhook topic does.
import { startConsumer, type Consumer } from '@meterline/consumer';
import type { OutputEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import type { Registry } from 'prom-client';
import type { WebhookSettings } from '../settings.ts';
import { registerWebhookMetrics } from './metrics.ts';
import { post, type Failure } from './post.ts';
import { ReceiverHealth } from './receiver-health.ts';
import { Retries, refusalOf } from './retries.ts';
import { GROUP, openSetAside, type SetAsidePartition } from './set-aside-log.ts';

const LONGEST_RETRY_DELAY_MS = 60_000;
const FINISH_WITHIN_MS = 3000;

/** The consumer then hands the same event over again. */
const tryAgain = (reason: string, retryAfterMs: number) => Object.assign(new Error(reason), { retryAfterMs });

export async function startWebhook(
  deployment: Deployment,
  settings: WebhookSettings,
  metrics: Registry,
): Promise<Consumer> {
  const { log } = deployment;
  const partitions = await openSetAside(deployment);
  const health = new ReceiverHealth(1.5 * (LONGEST_RETRY_DELAY_MS + settings.timeoutMs));
  const underWay = new Set<AbortController>();
  const retries = new Retries({ deployment, partitions, types: settings.types, health, attempt });
  const count = registerWebhookMetrics(metrics, health, () => retries.queues);

  async function attempt(event: OutputEvent): Promise<Failure | undefined> {
    const control = new AbortController();
    underWay.add(control);
    const failure = await post(settings, event, control).finally(() => underWay.delete(control));
    count(event, failure === undefined);
    health.record(failure);
    return failure;
  }

  async function deliver(event: OutputEvent): Promise<void> {
    const partition = partitions[deployment.homeOf(event.subject ?? '')] as SetAsidePartition;
    await partition.catchUp();
    if (partition.hasQueueFor(event)) await partition.setAside(event);
    else {
      if (health.pauseMs > 0) throw tryAgain('the receiver asked for a pause', health.pauseMs);
      const failure = await attempt(event);
      if (failure) {
        if (!health.shouldSetAside(event.id, failure)) throw tryAgain(failure.reason, failure.retryAfterMs);
        await partition.setAside(event, refusalOf(failure, 0));
        log.warn({ id: event.id, reason: failure.reason }, "an event is set aside, with its account's later ones");
      }
    }
    health.forget(event.id);
  }

  try {
    const consumer = await startConsumer({
      group: GROUP,
      handlers: Object.fromEntries(settings.types.map((type) => [type, deliver])),
      maxRetryDelayMs: LONGEST_RETRY_DELAY_MS,
      onError: ({ message }) => log.warn({ reason: message }, 'the webhook is held up'),
    });
    return {
      async stop() {
        const cutOff = setTimeout(() => underWay.forEach((control) => control.abort()), FINISH_WITHIN_MS);
        await Promise.all([consumer.stop(), retries.stop()]).finally(() => clearTimeout(cutOff));
      },
    };
  } catch (error) {
    await retries.stop();
    throw error;
  }
}
