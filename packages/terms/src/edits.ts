// How a series of edits decides what holds at an instant.
import { same } from '@meterline/contracts';

/** One applied configuration. It governs from `from`, the horizon when it was applied, until a later one does. */
export interface Revision {
  version: number;
  from: number;
  /** Set on a dated edit, whose `from` is later than the horizon. */
  horizon?: number;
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
