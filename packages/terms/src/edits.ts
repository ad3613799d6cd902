// How a series of edits decides what holds at an instant.
import { same } from '@meterline/contracts';

/** One applied configuration. It governs from `from`, the horizon when it was applied, until a later one does. */
export interface Revision {
  version: number;
  from: number;
  /** Set on a dated edit, whose `from` is later than the horizon. */
  horizon?: number;
  /** When the shard applied it, if the edit was `undoable`. */
  appliedAt?: number;
  /** Set on a rollback or revert, which governs nothing itself: `redone` replaces the revisions from `since` on. */
  undo?: { since: number; redone: readonly Revision[] } | undefined;
}

/** An edit as it reaches a shard. */
export interface ArrivedEdit {
  version: number;
  now: number;
  horizon: number;
  /** What it changes in place takes effect from then on. Left out, from the horizon. */
  from?: number | undefined;
  /** Whether the shard keeps what it takes to undo the edit: its time, and for a day an `acceptLateDays` that it shortens. */
  undoable?: boolean | undefined;
}

export function reachOf({ version, now, horizon, from = horizon, undoable }: ArrivedEdit): Revision {
  return { version, ...(from > horizon ? { from, horizon } : { from: horizon }), ...(undoable && { appliedAt: now }) };
}

/** The stored revisions, with every undoing carried out. */
export function inEffect<R extends Revision>(stored: readonly R[]): readonly R[] {
  if (!stored.some(({ undo }) => undo)) return stored;
  let revisions: R[] = [];
  for (const revision of stored) {
    const { undo } = revision;
    if (undo) revisions = [...revisions.filter(({ version }) => version < undo.since), ...(undo.redone as R[])];
    else revisions.push(revision);
  }
  return revisions;
}

/**
 * The index of the revision that governs what `says` reads at an instant. One that only repeats the revision before it
 * has no say, so that a later edit of something else does not carry a dated edit back to the horizon.
 */
export function governing<R extends Revision>(
  revisions: readonly R[],
  instant: number,
  says: (revision: R) => unknown,
): number {
  const last = Math.max(
    0,
    revisions.findLastIndex(({ from }) => from <= instant),
  );
  if (!revisions.some(({ from }, index) => index < last && from > instant)) return last;
  const decides = (revision: R, index: number) =>
    index === 0 || (revision.from <= instant && !same(says(revision), says(revisions[index - 1] as R)));
  return revisions.findLastIndex(decides);
}
