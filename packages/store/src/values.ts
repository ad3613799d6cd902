import type { OutgoingMessage } from '@meterline/kafka';
import { compressSync, uncompressSync } from 'snappy';

/** Longer text is stored compressed, behind a zero byte, with which no document starts. */
const COMPRESS_FROM_LENGTH = 4096;
const COMPRESSED = Buffer.of(0);
/** A value that starts with this byte is binary, one character a byte. It holds hashes, which do not compress. */
const BYTES = 1;

const uncompress = (bytes: Buffer) => uncompressSync(bytes, { asBuffer: true }) as Buffer;

export function encodeValue(text: string): string | Buffer {
  if (text.charCodeAt(0) === BYTES) return Buffer.from(text, 'latin1');
  return text.length < COMPRESS_FROM_LENGTH ? text : Buffer.concat([COMPRESSED, compressSync(text)]);
}

export function decodeValue(bytes: Buffer): string {
  if (bytes[0] === BYTES) return bytes.toString('latin1');
  return (bytes[0] === 0 ? uncompress(bytes.subarray(1)) : bytes).toString();
}

/** A message as it waits to be published. Header values are binary, one character a byte. */
export interface OutboxMessage {
  topic: string;
  partition: number;
  key: string | null;
  value: Buffer;
  headers?: Record<string, string>;
}

/** The outputs of one commit, and the input offset that it had reached. */
export interface OutboxEntry {
  commit: number;
  offset: number;
  messages: OutboxMessage[];
}

type Index = [offset: number, messages: (Omit<OutboxMessage, 'value'> & { bytes: number })[]];

const describe = ({ topic, partition, key, headers, value: { length: bytes } }: OutboxMessage) =>
  headers ? { topic, partition, key, headers, bytes } : { topic, partition, key, bytes };

/** A line of JSON that describes the messages, then their values end to end; all compressed. */
export function encodeOutbox({ offset, messages }: OutboxEntry): Buffer {
  const index: Index = [offset, messages.map(describe)];
  return compressSync(
    Buffer.concat([Buffer.from(`${JSON.stringify(index)}\n`), ...messages.map(({ value }) => value)]),
  );
}

export function decodeOutbox(commit: number, stored: Buffer): OutboxEntry {
  const all = uncompress(stored);
  let at = all.indexOf('\n') + 1;
  const [offset, described] = JSON.parse(all.toString('utf8', 0, at)) as Index;
  const messages = described.map(({ bytes, ...rest }) => ({ ...rest, value: all.subarray(at, (at += bytes)) }));
  return { commit, offset, messages };
}

export function toOutgoing({ headers, ...message }: OutboxMessage): OutgoingMessage {
  if (!headers) return message;
  const pairs = Object.entries(headers).map(([name, value]) => [name, Buffer.from(value, 'latin1')] as const);
  return { ...message, headers: Object.fromEntries(pairs) };
}
