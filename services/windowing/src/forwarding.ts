// A record that landed outside its account's home partition is sent there, with a signed note of where it came from.
import { isAvro } from '@meterline/avro';
import { SIGNATURE_HEADER, type Deployment, type Signer } from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';
import type { OutboxMessage } from '@meterline/store';
import { attributeHeaders } from './decode.ts';

const FORWARDED_HEADER = 'meterline-forwarded';
/** On a record that was copied from another namespace: when it was appended there. */
const COPIED_HEADER = 'meterline-copied';
const SIGNATURE_BYTES = 64;

/** Where and when a record was first appended. */
export interface Source {
  partition: number;
  offset: number;
  timeMs: number;
}

type Content = Pick<LogRecord, 'value' | 'headers'>;

const EMPTY = Buffer.alloc(0);

/** The headers that bear on a bill, as binary strings. In an event that could be decoded, they are small. */
function keptHeaders(record: Content): [string, string][] {
  const headers = attributeHeaders(record) ?? [];
  const signature = record.headers?.[SIGNATURE_HEADER];
  if (signature?.length === SIGNATURE_BYTES) headers.push([SIGNATURE_HEADER, signature]);
  return headers.map(([name, value]) => [name, value.toString('latin1')]);
}

const scopeOf = (header: string, text: string, record: Content) => [header, text, ...keptHeaders(record).flat()];

/** The kept headers, and a note that is signed over them and the value. */
function withNote(signer: Signer, header: string, numbers: number[], record: Content): Record<string, string> {
  const text = numbers.join(':');
  const note = `${text}:${signer.sign(scopeOf(header, text, record), record.value ?? EMPTY)}`;
  return Object.fromEntries([...keptHeaders(record), [header, note]]) as Record<string, string>;
}

function readNote(signer: Signer, header: string, record: Content): number[] | undefined {
  const note = record.headers?.[header];
  if (!note) return undefined;
  const [, text, signature] = /^([\d:]{1,64}):(\w+)$/.exec(note.toString()) ?? [];
  if (!text || !signer.verify(scopeOf(header, text, record), record.value ?? EMPTY, signature)) return undefined;
  return text.split(':').map(Number);
}

export function forwardedMessage(
  deployment: Deployment,
  partition: number,
  record: LogRecord,
  account: string,
): OutboxMessage {
  const { signer } = deployment;
  const headers = {
    ...withNote(signer, FORWARDED_HEADER, [partition, record.offset, record.timeMs], record),
    ...signer.signedWith(record.value ?? EMPTY, record),
  };
  // A copy, so that the fetched batch can be freed.
  const value = Buffer.from(record.value ?? EMPTY);
  return { topic: deployment.topics.usage, partition: deployment.homeOf(account), key: account, value, headers };
}

/** Undefined unless the record has a genuine note. A forged one could otherwise make later records look like repeats. */
export function forwardedFrom({ signer }: Deployment, record: LogRecord): Source | undefined {
  const note = readNote(signer, FORWARDED_HEADER, record);
  if (!note) return undefined;
  const [partition = 0, offset = 0, timeMs = 0] = note;
  return { partition, offset, timeMs };
}

/** By source, the last offset and latest time that were forwarded here. Forwarding repeats, but never reorders. */
export type Forwarded = Record<string, number>;

/**
 * Notes a forwarded record, and says whether it had come before. Avro is followed apart from JSON, since a `tick` with
 * no registry forwards only the JSON, which must not make the Avro before it look like repeats.
 */
export function isRepeat(forwarded: Forwarded, { partition, offset, timeMs }: Source, { value }: LogRecord): boolean {
  const lane = isAvro(value) ? `${partition}:avro` : partition;
  // A log that lost its tail uses offsets again, but at later times.
  const latestMs = forwarded[`${lane}:ms`] ?? 0;
  if (offset <= (forwarded[lane] ?? -1) && timeMs <= latestMs) return true;
  forwarded[`${lane}:ms`] = Math.max(latestMs, timeMs);
  forwarded[lane] = offset;
  return false;
}

export const copiedHeaders = ({ signer }: Deployment, record: Content, timeMs: number) =>
  withNote(signer, COPIED_HEADER, [timeMs], record);

/** The append time by which a record that was not forwarded is judged. */
export const appendTimeMs = ({ signer }: Deployment, record: LogRecord) =>
  readNote(signer, COPIED_HEADER, record)?.[0] ?? record.timeMs;
