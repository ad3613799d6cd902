// A remembered id is an entry of 20 characters: 96 bits of SHA-256 in base64, then the event's day in base 36.
import { hash } from 'node:crypto';

export const HASH_LENGTH = 16;
export const ENTRY_LENGTH = 20;

/** Only its first `HASH_LENGTH` characters count. */
export const hashId = (account: string, source: string, id: string) =>
  hash('sha256', `${account.length}:${source.length}:${account}${source}${id}`, 'base64url');

export const entryDay = (entries: string, at = 0) => parseInt(entries.slice(at + HASH_LENGTH, at + ENTRY_LENGTH), 36);

export const dayText = (day: number) => day.toString(36).padStart(ENTRY_LENGTH - HASH_LENGTH, '0');

export function* split(entries: string): Generator<string> {
  for (let at = 0; at < entries.length; at += ENTRY_LENGTH) yield entries.slice(at, at + ENTRY_LENGTH);
}

/** The bits that pick a hash's bucket. */
export function bitsOf(hashed: string): number {
  let bits = 0;
  for (let at = 0; at < 8; at++) bits = Math.imul(bits ^ hashed.charCodeAt(at), 0x9e3779b1);
  return bits ^ (bits >>> 15);
}

/** Where a hash's entry starts, or -1. */
export function find(entries: string, hashed: string): number {
  const first = hashed.charCodeAt(0);
  for (let at = 0; at < entries.length; at += ENTRY_LENGTH) {
    if (entries.charCodeAt(at) !== first) continue;
    let same = 1;
    while (same < HASH_LENGTH && entries.charCodeAt(at + same) === hashed.charCodeAt(same)) same++;
    if (same === HASH_LENGTH) return at;
  }
  return -1;
}
