import type { MemoryStore, Write } from '@meterline/state';
import { describeDifference, followsFromLog, isJournal, readPlace } from './meaning.ts';
import type { Sighting, Snapshot } from './snapshot.ts';

export interface Mismatch extends Sighting {
  detail: string;
}

/** Decoded documents are put away as text once there are this many. */
export const DOCUMENTS_HELD = 8000;

const nameOf = ({ key, field }: { key: string; field: string }) => `${key} ${field}`;

/**
 * Holds a snapshot against a replay, each sighting at its own position. A worker may commit in the middle of a long
 * record, such as a tick, so a mismatch stands only if no step of the record at that position gives the same. With no
 * snapshot, it only keeps the replay's state.
 */
export class Comparison {
  readonly mismatches: Mismatch[] = [];
  private readonly byPosition = new Map<number, Sighting[]>();
  /** The positions that are still to be compared, the nearest last. */
  private readonly stops: number[];
  private suspects: Mismatch[] = [];
  /** What the replay held at the snapshot's first position, and the snapshot did not see. */
  private unseen: Sighting[] = [];

  constructor(
    private readonly snapshot: Snapshot | undefined,
    private readonly memory: MemoryStore,
    private readonly drain: () => readonly Write[],
  ) {
    for (const position of snapshot ? [snapshot.first, snapshot.last] : []) this.byPosition.set(position, []);
    for (const sighting of snapshot?.sightings ?? []) {
      if (!this.byPosition.get(sighting.position)?.push(sighting)) this.byPosition.set(sighting.position, [sighting]);
    }
    this.stops = [...this.byPosition.keys()].sort((a, b) => b - a);
  }

  get nextStop(): number {
    return this.stops.at(-1) ?? Infinity;
  }

  get isDone(): boolean {
    return this.stops.length === 0 && this.suspects.length === 0;
  }

  store(): void {
    this.memory.apply(this.drain());
  }

  /** The replay has handled everything before `position`. */
  async reach(position: number): Promise<void> {
    if (this.nextStop <= position) this.store();
    for (let stop = this.nextStop; stop <= position && this.stops.pop() !== undefined; stop = this.nextStop) {
      if (stop === this.snapshot?.first) this.unseen = this.findUnseen(this.snapshot);
      const sightings = [...(this.byPosition.get(stop) ?? []), ...(stop === this.snapshot?.last ? this.unseen : [])];
      this.suspects = this.suspects.concat(await this.differing(sightings));
    }
  }

  /** The replay is between two steps of a record. */
  async step(): Promise<void> {
    if (this.suspects.length === 0) return;
    this.store();
    const still = new Set((await this.differing(this.suspects)).map(nameOf));
    this.suspects = this.suspects.filter((suspect) => still.has(nameOf(suspect)));
  }

  endRecord(): void {
    for (const suspect of this.suspects.splice(0)) this.mismatches.push(suspect);
  }

  /** The log has ended. */
  async finish(): Promise<void> {
    await this.reach(Infinity);
    this.endRecord();
  }

  private findUnseen(snapshot: Snapshot): Sighting[] {
    const seen = new Set(snapshot.sightings.map(nameOf));
    const unseen: Sighting[] = [];
    for (const { key, field } of this.memory.entries()) {
      if (isJournal(key) || !followsFromLog(key) || seen.has(nameOf({ key, field }))) continue;
      unseen.push({ key, field, position: snapshot.last, value: null });
    }
    return unseen;
  }

  private async differing(sightings: readonly Sighting[]): Promise<Mismatch[]> {
    const found: Mismatch[] = [];
    for (const sighting of sightings) {
      const detail = describeDifference(sighting.value, await readPlace(this.memory, sighting));
      if (detail) found.push({ ...sighting, detail });
    }
    return found;
  }
}
