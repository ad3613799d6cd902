import { mergeRanges, type Calendar, type Range } from '@meterline/calendar';
import { NEVER, compareText } from '@meterline/contracts';
import { json, type Codec, type Workspace } from '@meterline/state';
import type { Head } from '../head.ts';
import { blockAt } from '../settle/documents.ts';
import { applyStates, compareStates, type Holding, type State } from './holding.ts';

export type Holdings = Map<string, Holding>;
export type StatesByResource = Map<string, State[]>;
type Tombstone = Pick<State, 'at' | 'order'>;

const mapCodec = <T>(): Codec<Map<string, T>> => ({
  encode: (map) => JSON.stringify([...map]),
  decode: (text) => new Map(JSON.parse(text) as [string, T][]),
});
const holdingsCodec = mapCodec<Holding>();
const statesCodec = mapCodec<State[]>();

const compareMoments = (a: Tombstone, b: Tombstone) => a.at - b.at || compareText(a.order, b.order);

function setOrDelete<T>(map: Map<string, T>, key: string, value: T | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}

export interface Absorbed {
  /** Where holdings may have changed. */
  affected: Range[];
  /** States that came after their resource was deleted. */
  ignored: State[];
}

/**
 * An account's state history. Each block (about a day) with states in it stores them, and the holdings at its start;
 * the holdings after the last block are stored as those of block NEVER. So any hour is read from two documents, and a
 * late state is carried forward only until a later one overrules it. A deleted resource leaves just a tombstone.
 */
export class StateLog {
  constructor(
    private readonly workspace: Workspace,
    private readonly key: string,
    private readonly head: Head,
    private readonly calendar: Calendar,
  ) {}

  /** The holdings at the start of an hour's block, and the states in that block. */
  async read(hour: Range): Promise<{ opening: Holdings; states: StatesByResource }> {
    const block = blockAt(this.calendar, hour.start).start;
    const next = this.head.stateBlocks.find((start) => start >= block) ?? NEVER;
    const [opening, states] = await Promise.all([
      this.opening(next),
      next === block ? this.statesIn(block) : undefined,
    ]);
    return { opening, states: states ?? new Map() };
  }

  async absorb(incoming: readonly State[]): Promise<Absorbed> {
    const { tombstones, deleted } = await this.updateTombstones(incoming);
    const byBlock = await this.openBlocks(incoming);
    const result: Absorbed = { affected: [], ignored: [] };
    const first = Math.min(...byBlock.keys());
    const blocks = this.head.stateBlocks.filter((start) => start >= first);
    /** The holdings that differ from those stored for the start of the next block. */
    const carried = new Map<string, Holding | undefined>();

    for (const [index, block] of blocks.entries()) {
      const added = byBlock.get(block) ?? new Map<string, State[]>();
      if (!carried.size && !added.size && !deleted.length) continue;
      const [opening, states] = await Promise.all([this.opening(block), this.statesIn(block)]);
      if (carried.size) this.workspace.put(this.key, `holdings:${block}`, opening, holdingsCodec);
      // A late delete overrules later states even where the resource held nothing when it was deleted.
      const overruled = deleted.filter((resource) => states.has(resource));
      const changing = new Set([...carried.keys(), ...added.keys(), ...overruled]);
      if (!changing.size) continue;
      for (const resource of changing) {
        const before = applyStates(opening.get(resource), states.get(resource));
        if (carried.has(resource)) setOrDelete(opening, resource, carried.get(resource));
        const all = [...(states.get(resource) ?? []), ...(added.get(resource) ?? [])];
        setOrDelete(states, resource, effective(all, tombstones.get(resource), result.ignored));
        const after = applyStates(opening.get(resource), states.get(resource));
        if (JSON.stringify(before) === JSON.stringify(after)) carried.delete(resource);
        else carried.set(resource, after);
      }
      this.workspace.put(this.key, `states:${block}`, states, statesCodec);
      const end = carried.size ? (blocks[index + 1] ?? NEVER) : blockAt(this.calendar, block).end;
      result.affected.push({ start: block, end });
    }
    if (carried.size) await this.updateLatest(carried);
    return { affected: mergeRanges(result.affected), ignored: result.ignored };
  }

  /**
   * Drops the blocks before an instant, but for those that the `kept` periods are read from: their own, and the next.
   * The latest holdings and the tombstones never expire.
   */
  expireBefore(instant: number, kept: readonly Range[]): void {
    const blocks = this.head.stateBlocks;
    const needed = (block: number, index: number) =>
      block >= instant || kept.some(({ start, end }) => block >= start && (blocks[index - 1] ?? 0) < end);
    for (const block of blocks.filter((start, index) => !needed(start, index))) {
      this.workspace.delete(this.key, `holdings:${block}`);
      this.workspace.delete(this.key, `states:${block}`);
    }
    this.head.stateBlocks = blocks.filter(needed);
  }

  private async opening(block: number): Promise<Holdings> {
    const held = this.head.hasStates && (await this.workspace.load(this.key, `holdings:${block}`, holdingsCodec));
    return held || new Map();
  }

  private async statesIn(block: number): Promise<StatesByResource> {
    return (await this.workspace.load(this.key, `states:${block}`, statesCodec)) ?? new Map();
  }

  /** `deleted` names the resources whose tombstones are new or have moved. */
  private async updateTombstones(incoming: readonly State[]) {
    const deleted: string[] = [];
    const resources = [...new Set(incoming.map(({ resource }) => resource))];
    const fields = resources.map((resource) => `deleted:${resource}`);
    const stored = await this.workspace.loadMany(this.key, fields, json<Tombstone>());
    const tombstones = new Map(resources.map((resource, index) => [resource, stored[index]]));
    for (const { resource, state, at, order } of incoming) {
      const known = tombstones.get(resource);
      if (state !== 'deleted' || (known && compareMoments(known, { at, order }) <= 0)) continue;
      tombstones.set(resource, { at, order });
      deleted.push(resource);
      this.workspace.put(this.key, `deleted:${resource}`, { at, order });
    }
    return { tombstones, deleted };
  }

  /** Groups states by block and resource, and starts the blocks that had no state yet. */
  private async openBlocks(incoming: readonly State[]): Promise<Map<number, StatesByResource>> {
    const byBlock = new Map<number, StatesByResource>();
    for (const state of incoming) {
      const block = blockAt(this.calendar, state.at).start;
      const states = byBlock.get(block) ?? new Map<string, State[]>();
      const own = states.get(state.resource) ?? [];
      own.push(state);
      byBlock.set(block, states.set(state.resource, own));
    }
    for (const block of byBlock.keys()) {
      const next = this.head.stateBlocks.find((start) => start >= block) ?? NEVER;
      if (next === block) continue;
      this.workspace.put(this.key, `holdings:${block}`, new Map(await this.opening(next)), holdingsCodec);
      this.head.stateBlocks = [...this.head.stateBlocks, block].sort((a, b) => a - b);
      this.head.hasStates = true;
    }
    return byBlock;
  }

  private async updateLatest(changes: Map<string, Holding | undefined>): Promise<void> {
    const latest = await this.opening(NEVER);
    for (const [resource, holding] of changes) setOrDelete(latest, resource, holding);
    this.workspace.put(this.key, `holdings:${NEVER}`, latest, holdingsCodec);
    this.head.accruesUntil = 0;
    for (const [, , expires, , items] of latest.values()) {
      if (items !== '[]' && expires > this.head.accruesUntil) this.head.accruesUntil = expires;
    }
  }
}

/** One resource's states in order, without repeats and without those after its deletion. */
function effective(states: State[], tombstone: Tombstone | undefined, ignored: State[]): State[] | undefined {
  const kept: State[] = [];
  let previous: State | undefined;
  for (const state of states.sort(compareStates)) {
    if (previous && compareStates(previous, state) === 0) continue;
    previous = state;
    if (!tombstone || compareMoments(state, tombstone) <= 0) kept.push(state);
    else if (state.state !== 'deleted' && state.order > tombstone.order) ignored.push(state);
  }
  return kept.length ? kept : undefined;
}
