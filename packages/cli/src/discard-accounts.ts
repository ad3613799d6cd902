// Finds the accounts of a pattern, and sends an `account.discarded` for each. The engine judges them.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatInstant } from '@meterline/calendar';
import { compareText, decodeEvent, mappedTypes } from '@meterline/contracts';
import { ConfigLog, sendEvents, type Deployment } from '@meterline/deployment';
import { accountNames, readVerdictOfEach, visitAccounts, type Views } from '@meterline/engine';

export interface Discard {
  account: string;
  invoices: number;
  currency: string;
  /** What its credit notes come to. */
  voided: string;
  /** Why it stays, if it does. */
  refusal: string | null;
}

const TYPE = 'account.discarded';
const SOURCE = 'meterline/cli';
const EVENTS_PER_SEND = 5000;
const POLL_MS = 500;
const GIVE_UP_AFTER_MS = 60_000;

/** `*` is any text and `?` any one character. Everything else stands for itself. */
export function namePattern(pattern: string): RegExp {
  const escaped = pattern.replace(/[$()+.[\\\]^{|}]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'su');
}

/** The accounts that match and are not discarded yet, by name. */
export async function findDiscards(deployment: Deployment, views: Views, pattern: string): Promise<Discard[]> {
  const { catalog, configured } = await new ConfigLog(deployment).read(async (snapshot) => ({
    catalog: snapshot.catalog,
    configured: await snapshot.accounts(),
  }));
  if (mappedTypes(catalog?.skus ?? {}).has(TYPE))
    throw new Error(`a SKU meters events of the type ${TYPE}, so these would be billed: give that SKU another type`);
  const matcher = namePattern(pattern);
  const names = (await accountNames(views)).filter((name) => matcher.test(name));
  const found: Discard[] = [];
  await visitAccounts(views, names, async (view) => {
    if (view.isDiscarded) return;
    const { account, invoices, currency } = view.summary();
    const { voided, refusal } = await view.discardEffect();
    // The workers may not have read its configuration yet.
    const unread = configured.has(account) ? 'the account is configured' : null;
    found.push({ account, invoices, currency, voided, refusal: refusal ?? unread });
  });
  return found.sort((a, b) => compareText(a.account, b.account));
}

/** Resolves with the workers' verdicts. Those that were found refused are not sent. */
export async function sendDiscards(
  deployment: Deployment,
  views: Views,
  found: readonly Discard[],
  { reason, onProgress }: { reason: string; onProgress(left: number): void },
): Promise<Discard[]> {
  const results = found.map((discard) => ({ ...discard }));
  const waiting = new Map(results.flatMap((one) => (one.refusal === null ? [[one.account, one] as const] : [])));
  const name = { kind: 'discard', source: SOURCE, id: randomUUID() } as const;
  const time = formatInstant((await views.now()) || Math.floor(Date.now() / 1000));
  const events = [...waiting.keys()].map((subject) => {
    const envelope = { specversion: '1.0', id: name.id, source: SOURCE, type: TYPE, subject, time };
    const json = JSON.stringify({ ...envelope, data: { reason } });
    return { json, event: decodeEvent(json) };
  });
  while (events.length > 0) await sendEvents(deployment, events.splice(0, EVENTS_PER_SEND));
  for (let stillSinceMs = performance.now(); waiting.size > 0;) {
    if (performance.now() - stillSinceMs > GIVE_UP_AFTER_MS)
      throw new Error(`all were sent, but the workers have not read ${waiting.size} of them: see "meterline status"`);
    onProgress(waiting.size);
    await sleep(POLL_MS);
    for (const [account, verdict] of await readVerdictOfEach(views, [...waiting.keys()], name)) {
      const result = waiting.get(account) as Discard;
      if (verdict.status === 'refused') result.refusal = verdict.reason;
      else if (verdict.status === 'accepted') result.voided = verdict.amount ?? result.voided;
      waiting.delete(account);
      stillSinceMs = performance.now();
    }
  }
  return results;
}
