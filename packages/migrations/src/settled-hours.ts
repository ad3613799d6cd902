// What format 1 stored differently about settled hours.
import { hash } from 'node:crypto';

const DIGEST_LENGTH = 16;

/**
 * Whether `digest` is format 1's digest of an hour's parts, each given as JSON. Such an hour has not changed, so it is
 * not published again. Today's digests are shorter, and leave out the hour's own times.
 */
export function isEarlierDigestOf(parts: readonly string[], digest: string): boolean {
  if (digest.length !== DIGEST_LENGTH) return false;
  const hashes = parts.map((part) => hash('sha1', part, 'base64url'));
  return hash('sha1', hashes.join(), 'base64url').startsWith(digest);
}

/** How an entry for a SKU with `roundUp` begins. Format 1 rounded stopped time too, and marked those entries. */
type RoundingEntry = readonly [sku: string, pieceStart: number, stopped: boolean, ...rest: unknown[]];

/** Of an hour's rounding entries, those of running time. */
export const withoutStoppedUses = <Use extends RoundingEntry>(uses: readonly Use[]): Use[] =>
  uses.filter(([, , stopped]) => !stopped);

/** The same for a period's running totals, each of which is named by its entry as JSON. */
export const withoutStoppedTotals = <Totals>(slots: readonly [name: string, totals: Totals][]) =>
  slots.filter(([name]) => !(JSON.parse(name) as RoundingEntry)[2]);
