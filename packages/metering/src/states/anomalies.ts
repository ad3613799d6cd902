import { applyState, areSimultaneous, droppedSkus, NO_ITEMS, type Holding, type State } from './holding.ts';

/** A state that is billed by the rules, but may not say what its producer meant. */
export interface StateAnomaly {
  kind: 'after_delete' | 'running_and_stopped' | 'deleted_and_created' | 'no_items' | 'resumed_without' | 'dropped';
  state: State;
  /** For `dropped`: the SKUs that another producer had reported, and that producer's name. */
  skus?: string[];
  source?: string;
}

const runs = ({ state }: State) => state === 'running' || state === 'created';

/** The anomalies in one resource's states, which are in order and marked by `inLives`. */
export function findAnomalies(opening: Holding | undefined, states: readonly State[] = []): StateAnomaly[] {
  const anomalies: StateAnomaly[] = [];
  let held = opening;
  /** The kinds of the states at one time and sequence, and whether the resource was alive before them. */
  let moment = { kinds: [] as State['state'][], alive: false };
  for (const [index, state] of states.entries()) {
    const [previous, before] = [states[index - 1], held];
    if (!previous || !areSimultaneous(previous, state)) moment = { kinds: [], alive: before !== undefined };
    held = applyState(before, state);
    if (state.void) {
      if (state.state === 'running' || state.state === 'stopped') anomalies.push({ kind: 'after_delete', state });
      continue;
    }
    if (state.state === 'stopped' && moment.kinds.includes('running'))
      anomalies.push({ kind: 'running_and_stopped', state });
    if (state.state === 'deleted' && moment.alive && moment.kinds.includes('created')) {
      anomalies.push({ kind: 'deleted_and_created', state });
    }
    moment.kinds.push(state.state);
    if (!held) continue;
    const lastsASecond = states[index + 1]?.at !== state.at;
    const resumes = state.state === 'running' && state.items === null;
    if (runs(state) && held.items === NO_ITEMS && lastsASecond) anomalies.push({ kind: 'no_items', state });
    else if (resumes && before?.dropped) anomalies.push({ kind: 'resumed_without', state });
    if (before?.source && before.source !== held.source && state.state !== 'created') {
      const skus = droppedSkus(before.items, held.items);
      if (skus.length) anomalies.push({ kind: 'dropped', state, skus, source: before.source });
    }
  }
  return anomalies;
}
