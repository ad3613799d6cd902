// A name can be used again. Its `created` and `deleted` states, which outlast all others, say when it was alive.
import { compareText } from '@meterline/contracts';
import type { Codec } from '@meterline/state';
import { compareStates, type State } from './holding.ts';

export interface Milestone {
  at: number;
  order: string;
  /** Otherwise it is a deletion. */
  created?: true;
}

/** In the order in which they take effect. A single one is stored bare, with no list around it. */
export const milestonesCodec: Codec<Milestone[]> = {
  encode: (milestones) => JSON.stringify(milestones.length === 1 ? milestones[0] : milestones),
  decode: (text) => [JSON.parse(text) as Milestone | Milestone[]].flat(),
};

const compareMoments = (a: Milestone, b: Milestone) => a.at - b.at || compareText(a.order, b.order);

/** Returns whether the state is a milestone that the list did not have. */
export function addMilestone(milestones: Milestone[], { at, order, state }: State): boolean {
  if (state !== 'created' && state !== 'deleted') return false;
  const milestone: Milestone = state === 'created' ? { at, order, created: true } : { at, order };
  const index = milestones.findLastIndex((other) => compareMoments(other, milestone) <= 0);
  const before = milestones[index];
  if (before && compareMoments(before, milestone) === 0) return false;
  milestones.splice(index + 1, 0, milestone);
  return true;
}

/** Of the milestones before the states that are still stored, only the latest can matter. */
export function forgetBefore(milestones: Milestone[], instant: number): void {
  const past = milestones.filter(({ at }) => at < instant);
  const latest = past.reduce<Milestone | undefined>(
    (last, one) => (last && last.order > one.order ? last : one),
    undefined,
  );
  if (latest) milestones.splice(0, past.length, latest);
}

/** One resource's states in order, without repeats, and marked where they lie outside its lives. */
export function inLives(states: readonly State[], milestones: readonly Milestone[]): State[] {
  const marked: State[] = [];
  let next = 0;
  let latest: Milestone | undefined;
  for (const state of states.toSorted((a, b) => compareStates(a, b) || compareText(a.source ?? '', b.source ?? ''))) {
    const previous = marked.at(-1);
    if (previous && compareStates(previous, state) === 0) continue;
    for (let one = milestones[next]; one && compareMoments(one, state) < 0; one = milestones[++next]) {
      if (!latest || one.order > latest.order) latest = one;
    }
    // One that the horizon delayed past a milestone belongs to an earlier life.
    const outside = latest && (state.order < latest.order || !(latest.created || state.state === 'created'));
    marked.push(Boolean(outside) === Boolean(state.void) ? state : { ...state, void: outside || undefined });
  }
  return marked;
}
