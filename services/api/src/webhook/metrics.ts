import type { OutputEvent } from '@meterline/contracts';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { ReceiverHealth } from './receiver-health.ts';
import { firstOf, type Queue } from './set-aside-log.ts';

/** Returns what counts an attempt. */
export function registerWebhookMetrics(
  metrics: Registry,
  health: ReceiverHealth,
  queues: () => Queue[],
): (event: OutputEvent, delivered: boolean) => void {
  const attempts = new Counter({
    name: 'meterline_webhook_attempts_total',
    help: 'Attempts to deliver an event to the webhook.',
    labelNames: ['type', 'result'],
    registers: [metrics],
  });
  const blocked: Gauge = new Gauge({
    name: 'meterline_webhook_blocked_seconds',
    help: 'How long this process has been retrying its oldest undelivered event, set aside or not; 0 if there is none.',
    registers: [metrics],
    collect() {
      const nowMs = Date.now();
      const waits = queues().map((queue) => nowMs - (firstOf(queue)?.sinceMs ?? nowMs));
      blocked.set(waits.reduce((longest, waitMs) => Math.max(longest, waitMs), health.blockedMs) / 1000);
    },
  });
  const setAside: Gauge = new Gauge({
    name: 'meterline_webhook_set_aside_events',
    help: 'Events that are set aside for the webhook, in the partitions that this process retries.',
    registers: [metrics],
    collect: () => setAside.set(queues().reduce((sum, { events }) => sum + events.size, 0)),
  });
  return ({ type }, delivered) => attempts.inc({ type, result: delivered ? 'delivered' : 'failed' });
}
