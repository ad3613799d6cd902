// A record that landed outside its account's home partition is sent there, with a signed note of where it came from.
import type { Deployment, LogRecord, OutboxMessage } from '@meterline/stream';
import { SIGNATURE_HEADER } from '@meterline/stream';
import { attributeHeaders } from './decode.ts';

const FORWARDED_HEADER = 'meterline-forwarded';

/** Where and when a record was first appended. */
export interface Source {
  partition: number;
  offset: number;
  timeMs: number;
}

const EMPTY = Buffer.alloc(0);

/** The headers that bear on a bill, as binary strings. */
function keptHeaders(record: LogRecord): [string, string][] {
  const signature = record.headers?.[SIGNATURE_HEADER];
  const headers = [...(attributeHeaders(record) ?? []), ...(signature ? [[SIGNATURE_HEADER, signature] as const] : [])];
  return headers.map(([name, value]) => [name, value.toString('latin1')]);
}

const scopeOf = (source: string, record: LogRecord) => ['forwarded', source, ...keptHeaders(record).flat()];

export function forwardedMessage(
  deployment: Deployment,
  partition: number,
  record: LogRecord,
  account: string,
): OutboxMessage {
  const source = [partition, record.offset, record.timeMs].join(':');
  // A copy, so that the fetched batch can be freed.
  const value = Buffer.from(record.value ?? EMPTY);
  const note = `${source}:${deployment.signer.sign(scopeOf(source, record), value)}`;
  const headers = Object.fromEntries([...keptHeaders(record), [FORWARDED_HEADER, note]]) as Record<string, string>;
  return { topic: deployment.topics.usage, partition: deployment.homeOf(account), key: account, value, headers };
}

/** Undefined unless the record has a genuine note. A forged one could otherwise make later records look like repeats. */
export function forwardedFrom({ signer }: Deployment, record: LogRecord): Source | undefined {
  const note = record.headers?.[FORWARDED_HEADER];
  const match = note && /^((\d+):(\d+):(\d+)):(\w+)$/.exec(note.toString());
  if (!match || !signer.verify(scopeOf(String(match[1]), record), record.value ?? EMPTY, match[5])) return undefined;
  return { partition: Number(match[2]), offset: Number(match[3]), timeMs: Number(match[4]) };
}
