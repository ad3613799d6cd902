import { createHash, createHmac } from 'node:crypto';
import { startConsumer, type Consumer } from '@meterline/consumer';
import type { OutputEvent } from '@meterline/contracts';
import type { Log } from '@meterline/runtime';
import { Counter, Gauge, type Registry } from 'prom-client';
import type { WebhookSettings } from './settings.ts';

const GROUP = 'meterline-webhook';
const LONGEST_RETRY_DELAY_MS = 60_000;
const FINISH_WITHIN_MS = 3000;

/** As Standard Webhooks has them. An event's own id has dots, which would make the signed text ambiguous. */
function signedHeaders(keys: readonly Buffer[], eventId: string, body: string): Record<string, string> {
  const id = `msg_${createHash('sha256').update(eventId).digest('hex').slice(0, 32)}`;
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signatures = keys.map(
    (key) => `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  );
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') };
}

/** Why the receiver did not take the event; undefined if it did. The URL may hold a secret, so no reason has it. */
async function post({ url, keys, timeoutMs }: WebhookSettings, event: OutputEvent, control: AbortController) {
  const body = JSON.stringify(event);
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'meterline',
    ...signedHeaders(keys, event.id, body),
  };
  const timer = setTimeout(() => control.abort(), timeoutMs);
  try {
    const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal: control.signal });
    await response.body?.cancel().catch(() => undefined);
    return response.ok ? undefined : `the receiver answered ${response.status}`;
  } catch (error) {
    if (control.signal.aborted) return `the receiver did not answer within ${timeoutMs} ms`;
    return `the receiver cannot be reached (${(error as { cause?: { code?: string } }).cause?.code ?? 'no connection'})`;
  } finally {
    clearTimeout(timer);
  }
}

/** Counts attempts, and tracks the events that the receiver has not taken yet. */
function watchDeliveries(metrics: Registry, timeoutMs: number): (event: OutputEvent, delivered: boolean) => void {
  const failing = new Map<string, { firstMs: number; lastMs: number }>();
  const attempts = new Counter({
    name: 'meterline_webhook_attempts_total',
    help: 'Attempts to deliver an event to the webhook.',
    labelNames: ['type', 'result'],
    registers: [metrics],
  });
  const blocked: Gauge = new Gauge({
    name: 'meterline_webhook_blocked_seconds',
    help: 'How long this process has been retrying its oldest undelivered event; 0 if there is none.',
    registers: [metrics],
    collect() {
      const nowMs = performance.now();
      // One that is no longer tried here went to another process with its partition.
      for (const [id, { lastMs }] of failing)
        if (nowMs - lastMs > 1.5 * (LONGEST_RETRY_DELAY_MS + timeoutMs)) failing.delete(id);
      blocked.set(Math.max(0, ...[...failing.values()].map(({ firstMs }) => (nowMs - firstMs) / 1000)));
    },
  });
  return ({ id, type }, delivered) => {
    attempts.inc({ type, result: delivered ? 'delivered' : 'failed' });
    const lastMs = performance.now();
    if (delivered) failing.delete(id);
    else failing.set(id, { firstMs: failing.get(id)?.firstMs ?? lastMs, lastMs });
  };
}

/** Posts each event of the wanted types until the receiver takes it. Only then does the group's offset move. */
export async function startWebhook(settings: WebhookSettings, log: Log, metrics: Registry): Promise<Consumer> {
  const record = watchDeliveries(metrics, settings.timeoutMs);
  const underWay = new Set<AbortController>();
  const deliver = async (event: OutputEvent) => {
    const control = new AbortController();
    underWay.add(control);
    const failure = await post(settings, event, control).finally(() => underWay.delete(control));
    record(event, failure === undefined);
    if (failure) throw new Error(failure);
  };
  const consumer = await startConsumer({
    group: GROUP,
    handlers: Object.fromEntries(settings.types.map((type) => [type, deliver])),
    maxRetryDelayMs: LONGEST_RETRY_DELAY_MS,
    onError: ({ message }) => log.warn({ reason: message }, 'the webhook is held up'),
  });
  return {
    async stop() {
      const cutOff = setTimeout(() => underWay.forEach((control) => control.abort()), FINISH_WITHIN_MS);
      await consumer.stop().finally(() => clearTimeout(cutOff));
    },
  };
}
