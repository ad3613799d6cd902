// A remembered id is an entry: 80 bits of the SHA-256 of its identity, 16 bits of its content, and its event's day.
// The last byte of the hash says which part of the set it belongs to, so inside a part it is left out.
import { hash } from 'node:crypto';
import { DAY_SECONDS } from '@meterline/calendar';

/** What a count is counted once for. */
export interface Identity {
  account: string;
  source: string;
  id: string;
  type: string;
  sku: string;
  /** Set if the event takes a count back. */
  isReversal?: boolean;
}

export const PARTS = 256;

/** Where each field of an entry starts. Its first four bytes are its key, by which entries are sorted. */
export const [BITS, CONTENT, DAY, PART] = [4, 9, 11, 13];
export const ENTRY_BYTES = 13;
export const ENTRY_BYTES_WITH_PART = 14;

/** What is remembered of an id. */
export interface Seen {
  content: number;
  day: number;
}

/** One character a byte. The first `CONTENT` of them go into the entry, and the next is its part. */
export const digestOf = ({ account, source, id, type, sku }: Identity) =>
  hash(
    'sha256',
    String.fromCharCode(account.length, source.length, type.length, sku.length) + account + source + type + sku + id,
    'binary',
  );

export const partOf = (digest: string) => digest.charCodeAt(CONTENT);

const pairAt = (bytes: string, at: number) => bytes.charCodeAt(at) | (bytes.charCodeAt(at + 1) << 8);

/** Signed, as `Int32Array` keeps it. */
export const wordAt = (bytes: string, at: number) => pairAt(bytes, at) | (pairAt(bytes, at + 2) << 16);

/** It only decides whether a repeat is warned of. It starts from the id's hash, so no two contents are always alike. */
export function contentBits(digest: string, content: string): number {
  let bits = wordAt(digest, BITS);
  for (let at = 0; at < content.length; at++) {
    bits = Math.imul(bits ^ content.charCodeAt(at), 0x9e3779b1);
    bits ^= bits >>> 15;
  }
  return Math.imul(bits, 0x85ebca6b) >>> 16;
}

/** The latest entry of a digest among entries that lie end to end, or `known` if that is later. */
export function findEntry(entries: string, digest: string, known?: Seen): Seen | undefined {
  const wanted = digest.slice(0, CONTENT);
  let latest = known;
  for (let at = entries.indexOf(wanted); at >= 0; at = entries.indexOf(wanted, at + 1)) {
    const day = pairAt(entries, at + DAY);
    if (at % ENTRY_BYTES === 0 && day > (latest?.day ?? -1)) latest = { content: pairAt(entries, at + CONTENT), day };
  }
  return latest;
}

export const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function copyEntry(from: DataView, at: number, to: DataView, toAt: number): void {
  for (let byte = 0; byte < 12; byte += 4) to.setInt32(toAt + byte, from.getInt32(at + byte));
  to.setUint8(toAt + 12, from.getUint8(at + 12));
}

export const dayOf = (instant: number) => Math.floor(instant / DAY_SECONDS);

/** Expired entries are cleared away in bulk, once they have been so for this long. */
export const SWEEP_AFTER_DAYS = 7;
