// One attempt to hand an event to the webhook's receiver.
import { createHash, createHmac } from 'node:crypto';
import type { OutputEvent } from '@meterline/contracts';
import type { WebhookSettings } from '../settings.ts';

/** Why the receiver did not take an event. */
export interface Failure {
  /** The URL may hold a secret, so no reason has it. */
  reason: string;
  /** Whether it says that the receiver takes nothing at all. Any other failure may be about this one event. */
  isOutage: boolean;
  /** What `Retry-After` asks for, or 0. */
  retryAfterMs: number;
}

const OUTAGE_STATUSES = [429, 502, 503, 504];
/** So that one wrong header does not stop deliveries for good. */
const LONGEST_RETRY_AFTER_MS = 3_600_000;

/** As Standard Webhooks has them. An event's own id has dots, which would make the signed text ambiguous. */
function signedHeaders(keys: readonly Buffer[], eventId: string, body: string): Record<string, string> {
  const id = `msg_${createHash('sha256').update(eventId).digest('hex').slice(0, 32)}`;
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signatures = keys.map(
    (key) => `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  );
  return { 'webhook-id': id, 'webhook-timestamp': timestamp, 'webhook-signature': signatures.join(' ') };
}

/** The header holds seconds or a date. */
export function readRetryAfter(header: string | null, nowMs: number): number {
  if (header === null) return 0;
  const waitMs = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - nowMs;
  return waitMs > 0 ? Math.min(waitMs, LONGEST_RETRY_AFTER_MS) : 0;
}

/** Undefined if the receiver took the event. */
export async function post(
  { url, keys, timeoutMs, contentType }: WebhookSettings,
  event: OutputEvent,
  control: AbortController,
): Promise<Failure | undefined> {
  const body = JSON.stringify(event);
  const headers = { 'content-type': contentType, 'user-agent': 'meterline', ...signedHeaders(keys, event.id, body) };
  const timer = setTimeout(() => control.abort(), timeoutMs);
  try {
    const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal: control.signal });
    await response.body?.cancel().catch(() => undefined);
    if (response.ok) return undefined;
    return {
      reason: `the receiver answered ${response.status}`,
      isOutage: OUTAGE_STATUSES.includes(response.status),
      retryAfterMs: readRetryAfter(response.headers.get('retry-after'), Date.now()),
    };
  } catch (error) {
    if (control.signal.aborted)
      return { reason: `the receiver did not answer within ${timeoutMs} ms`, isOutage: false, retryAfterMs: 0 };
    const code = (error as { cause?: { code?: string } }).cause?.code ?? 'no connection';
    return { reason: `the receiver cannot be reached (${code})`, isOutage: true, retryAfterMs: 0 };
  } finally {
    clearTimeout(timer);
  }
}
