// The checks of a fault run. Each gives what is wrong, a line each.
import { groupBy } from '@meterline/contracts';
import type { Line } from './fleet.ts';

/** The first bytes seen under each id, and the ids that came again with others. */
export class Deliveries {
  readonly first = new Map<string, string>();
  readonly changed = new Set<string>();
  repeats = 0;

  add(id: string, bytes: string): void {
    const earlier = this.first.get(id);
    if (earlier === undefined) return void this.first.set(id, bytes);
    this.repeats++;
    if (earlier !== bytes) this.changed.add(id);
  }
}

export function differences(wanted: ReadonlyMap<string, string>, published: ReadonlyMap<string, string>): string[] {
  const wrong = [...wanted].flatMap(([id, bytes]) => {
    const found = published.get(id);
    if (found === bytes) return [];
    return found ? `${id} differs:\n      bill:    ${bytes}\n      workers: ${found}` : `${id} is missing`;
  });
  return [...wrong, ...[...published.keys()].filter((id) => !wanted.has(id)).map((id) => `${id} is extra`)];
}

/** The rows of a journal's CSV, by account and entry. No name in a fault run has a comma. */
export function entriesIn(csv: string): Map<string, string> {
  const [header = [], ...rows] = csv
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','));
  const [account, entry] = [header.indexOf('account'), header.indexOf('entry')];
  const entries = groupBy(rows, (row) => `entry ${row[entry]} of ${row[account]}`);
  return new Map([...entries].map(([name, postings]) => [name, postings.join(' / ')]));
}

/** A run proves nothing of a kind of act that it did not have. */
export const neverHappened = (counts: Record<string, number>): string[] =>
  Object.entries(counts).flatMap(([kind, count]) => (count === 0 ? `there were no ${kind}` : []));

interface Numbered {
  type: string;
  subject: string;
  data: { number: number };
}

/** `documents` are of one type, and have each id once, in the order of its topic. */
export function numberGaps(documents: readonly Numbered[]): string[] {
  const last = new Map<string, number>();
  return documents.flatMap(({ type, subject, data: { number } }) => {
    const before = last.get(subject) ?? 0;
    last.set(subject, number);
    return number === before + 1 ? [] : `${subject} has ${type} ${number} after ${before}`;
  });
}

export type LogEntry = Pick<Line, 'msg' | 'timeMs' | 'epoch' | 'partition'> & { worker: { role: string } };

interface Claim {
  place: string;
  /** Redis took the claim between these two. */
  fromMs: number;
  toMs: number;
}

function claimsIn(lines: readonly LogEntry[]): Map<string | undefined, Claim> {
  const claims = new Map<string | undefined, Claim>();
  const askedMs = new Map<string, number>();
  for (const { msg, timeMs, epoch, worker, partition } of lines) {
    if (msg === 'claiming') askedMs.set(String(epoch), timeMs);
    if (msg !== 'claimed') continue;
    claims.set(epoch, { place: `${worker.role} ${partition}`, fromMs: askedMs.get(String(epoch)) ?? 0, toMs: timeMs });
  }
  return claims;
}

/**
 * Commits that were begun after a later owner's claim, and succeeded. A claim that Redis was made to forget
 * supersedes nobody.
 */
export function supersededCommits(lines: readonly LogEntry[], rollbacksMs: readonly number[]): string[] {
  const claims = claimsIn(lines);
  const byPlace = new Map<string, Claim[]>();
  for (const claim of claims.values()) byPlace.set(claim.place, [...(byPlace.get(claim.place) ?? []), claim]);
  const begunMs = new Map<string | undefined, number>();
  return lines.flatMap(({ msg, timeMs, epoch }) => {
    if (msg === 'committing') begunMs.set(epoch, timeMs);
    const own = claims.get(epoch);
    if (msg !== 'committed' || !own) return [];
    const supersedes = ({ fromMs, toMs }: Claim) =>
      fromMs > own.toMs &&
      toMs < (begunMs.get(epoch) ?? 0) &&
      !rollbacksMs.some((atMs) => fromMs <= atMs && atMs <= timeMs);
    const at = new Date(timeMs).toISOString();
    return byPlace.get(own.place)?.some(supersedes)
      ? `${own.place}: epoch ${epoch} committed at ${at}, after another's claim`
      : [];
  });
}
