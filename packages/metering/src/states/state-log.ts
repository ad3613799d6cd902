import { mergeRanges, type Calendar, type Range } from '@meterline/calendar';
import { NEVER, compareText } from '@meterline/contracts';
import type { Codec, Workspace } from '@meterline/state';
import type { Head } from '../head.ts';
import { blockAt } from '../settle/documents.ts';
import { findAnomalies, type StateAnomaly } from './anomalies.ts';
import { NO_ITEMS, applyStates, packHolding, unpackHolding, type Holding, type State } from './holding.ts';
import { addMilestone, forgetBefore, inLives, milestonesCodec } from './lives.ts';

export type Holdings = Map<string, Holding>;
export type StatesByResource = Map<string, State[]>;

const holdingsCodec: Codec<Holdings> = {
  encode: (holdings) => JSON.stringify(Array.from(holdings, ([resource, held]) => [resource, packHolding(held)])),
  decode(text) {
    const packed = JSON.parse(text) as [string, ReturnType<typeof packHolding>][];
    return new Map(packed.map(([resource, held]) => [resource, unpackHolding(held)]));
  },
};

const statesCodec: Codec<StatesByResource> = {
  encode: (states) => JSON.stringify([...states]),
  decode: (text) => new Map(JSON.parse(text) as [string, State[]][]),
};

const milestonesField = (resource: string) => `deleted:${resource}`;

const compareAnomalies = ({ state: a }: StateAnomaly, { state: b }: StateAnomaly) =>
  compareText(a.order, b.order) || compareText(a.resource, b.resource);

/** The anomalies in `after` that are not in `before`. */
function newAnomalies(before: readonly StateAnomaly[], after: readonly StateAnomaly[]): StateAnomaly[] {
  const known = new Set(before.map(({ kind, state }) => kind + state.order));
  return after.filter(({ kind, state }) => !known.has(kind + state.order));
}

function setOrDelete<T>(map: Map<string, T>, key: string, value: T | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}

export interface Absorbed {
  /** Where holdings may have changed. */
  affected: Range[];
  /** The new anomalies, in the order of time. */
  anomalies: StateAnomaly[];
}

/**
 * An account's state history. Each block (about a day) with states in it stores them, and the holdings at its start;
 * the holdings after the last block are stored as those of block NEVER. So any hour is read from two documents, and a
 * late state is carried forward only until a later one overrules it. A deleted resource leaves just its milestones.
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

  /** As `read`, with states that are not absorbed yet, none of which lies before the hour. */
  async peek(hour: Range, pending: readonly State[]): Promise<{ opening: Holdings; states: StatesByResource }> {
    const { opening, states: stored } = await this.read(hour);
    const resources = [...new Set(pending.map(({ resource }) => resource))];
    const known = await this.workspace.loadMany(this.key, resources.map(milestonesField), milestonesCodec);
    const states = new Map(stored);
    for (const [index, resource] of resources.entries()) {
      const added = pending.filter((state) => state.resource === resource);
      const milestones = [...(known[index] ?? [])];
      for (const state of added) addMilestone(milestones, state);
      states.set(resource, inLives([...(stored.get(resource) ?? []), ...added], milestones));
    }
    return { opening, states };
  }

  async absorb(incoming: readonly State[]): Promise<Absorbed> {
    const byBlock = await this.openBlocks(incoming);
    const { milestones, moved } = await this.updateMilestones(incoming);
    const result: Absorbed = { affected: [], anomalies: [] };
    const first = Math.min(...byBlock.keys());
    const blocks = this.head.stateBlocks.filter((start) => start >= first);
    /** The holdings that differ from those stored for the start of the next block. */
    const carried = new Map<string, Holding | undefined>();

    for (const [index, block] of blocks.entries()) {
      const added = byBlock.get(block) ?? new Map<string, State[]>();
      if (!carried.size && !added.size && !moved.length) continue;
      const [opening, states] = await Promise.all([this.opening(block), this.statesIn(block)]);
      if (carried.size) this.workspace.put(this.key, `holdings:${block}`, opening, holdingsCodec);
      // A late milestone decides on later states even where the resource held nothing at the time.
      const overruled = moved.filter((resource) => states.has(resource));
      const changing = new Set([...carried.keys(), ...added.keys(), ...overruled]);
      if (!changing.size) continue;
      for (const resource of changing) {
        const before = applyStates(opening.get(resource), states.get(resource));
        const known = findAnomalies(opening.get(resource), states.get(resource));
        if (carried.has(resource)) setOrDelete(opening, resource, carried.get(resource));
        const all = [...(states.get(resource) ?? []), ...(added.get(resource) ?? [])];
        if (all.length) states.set(resource, inLives(all, milestones.get(resource) ?? []));
        result.anomalies.push(...newAnomalies(known, findAnomalies(opening.get(resource), states.get(resource))));
        const after = applyStates(opening.get(resource), states.get(resource));
        if (JSON.stringify(before) === JSON.stringify(after)) carried.delete(resource);
        else carried.set(resource, after);
      }
      this.workspace.put(this.key, `states:${block}`, states, statesCodec);
      const end = carried.size ? (blocks[index + 1] ?? NEVER) : blockAt(this.calendar, block).end;
      result.affected.push({ start: block, end });
    }
    if (carried.size) await this.updateLatest(carried);
    return { affected: mergeRanges(result.affected), anomalies: result.anomalies.sort(compareAnomalies) };
  }

  /**
   * Drops the blocks before an instant, but for those that the `kept` periods are read from: their own, and the next.
   * The latest holdings and milestones never expire.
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

  /** `moved` names the resources that have new milestones. */
  private async updateMilestones(incoming: readonly State[]) {
    const moved = new Set<string>();
    const resources = [...new Set(incoming.map(({ resource }) => resource))];
    const stored = await this.workspace.loadMany(this.key, resources.map(milestonesField), milestonesCodec);
    const milestones = new Map(resources.map((resource, index) => [resource, stored[index] ?? []]));
    for (const state of incoming)
      if (addMilestone(milestones.get(state.resource) ?? [], state)) moved.add(state.resource);
    for (const resource of moved) {
      const own = milestones.get(resource) ?? [];
      forgetBefore(own, this.head.expiredBefore ?? 0);
      this.workspace.put(this.key, milestonesField(resource), own, milestonesCodec);
    }
    return { milestones, moved: [...moved] };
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
    for (const { expires, items } of latest.values()) {
      if (items !== NO_ITEMS && expires > this.head.accruesUntil) this.head.accruesUntil = expires;
    }
  }
}
