// Writes as one run of bytes, for a commit and for a checkpoint. A number is four bytes; a string follows its length.
// For each hash: its name, the number of fields set, the number deleted, the fields and values set, the fields deleted.
import type { Write } from '@meterline/state';
import { decodeValue, encodeValue } from './values.ts';

type Piece = string | number | Buffer;

export function pack(pieces: readonly Piece[]): Buffer {
  let bytes = 0;
  for (const piece of pieces) bytes += 4 + (typeof piece === 'number' ? 0 : Buffer.byteLength(piece));
  const packed = Buffer.allocUnsafe(bytes);
  let at = 0;
  for (const piece of pieces) {
    if (typeof piece === 'number') at = packed.writeUInt32BE(piece, at);
    else {
      const length = typeof piece === 'string' ? packed.write(piece, at + 4) : piece.copy(packed, at + 4);
      at = packed.writeUInt32BE(length, at) + length;
    }
  }
  return packed;
}

export interface HashChange {
  /** Fields and their stored values, in turn. */
  set: (string | Buffer)[];
  deleted: string[];
}

export function byHash(writes: readonly Write[]): Map<string, HashChange> {
  const hashes = new Map<string, HashChange>();
  for (const { key, field, value } of writes) {
    let change = hashes.get(key);
    if (!change) hashes.set(key, (change = { set: [], deleted: [] }));
    if (value === null) change.deleted.push(field);
    else change.set.push(field, encodeValue(value));
  }
  return hashes;
}

export function packHashes(hashes: Map<string, HashChange>): Buffer {
  const pieces: Piece[] = [];
  for (const [key, { set, deleted }] of hashes) {
    pieces.push(key, set.length / 2, deleted.length);
    for (const piece of set) pieces.push(piece);
    for (const field of deleted) pieces.push(field);
  }
  return pack(pieces);
}

/** No field may be written twice. */
export const packWrites = (writes: readonly Write[]) => packHashes(byHash(writes));

export function unpackWrites(packed: Buffer): Write[] {
  const writes: Write[] = [];
  let at = 0;
  const number = () => packed.readUInt32BE((at += 4) - 4);
  const bytes = (length = number()) => packed.subarray(at, (at += length));
  while (at < packed.length) {
    const [key, sets, deletes] = [bytes().toString(), number(), number()];
    for (let left = sets; left > 0; left--)
      writes.push({ key, field: bytes().toString(), value: decodeValue(bytes()) });
    for (let left = deletes; left > 0; left--) writes.push({ key, field: bytes().toString(), value: null });
  }
  return writes;
}
