import { isAheadOfRealTime, readBacklog, type Deployment, type PartitionBacklog } from '@meterline/deployment';

export const TICK_EVERY_MS = 1000;
/** A shard with no records and nothing due gets a tick only this often, since every tick stays in the log. */
const IDLE_TICK_SECONDS = 30;
/** While every partition is at most this far behind, a tick's value is simply its append time. */
const ALLOWED_LAG_SECONDS = 10;
const MAX_MARKS = 1000;

/** Where the usage topic ended at some instant. */
interface Mark {
  seconds: number;
  ends: number[];
}

/**
 * Appends ticks to the shards that this worker owns. A tick stands behind its own partition's backlog. But another
 * partition's backlog may hold records that are yet to be forwarded here, so a tick is also capped at the time up to
 * which every partition has been read. The cap can only delay the clock: no host's time can advance it.
 */
export class WallClock {
  private marks: Mark[] = [];
  /** The last tick was held at this mark's cap, so another would change nothing. */
  private spent: Mark | undefined;

  constructor(private readonly deployment: Deployment) {}

  async tick(owned: readonly number[]): Promise<void> {
    const { deployment } = this;
    const seconds = Math.floor(Date.now() / 1000);
    const backlog = await readBacklog(deployment, 'windowing');
    this.marks[Math.min(this.marks.length, MAX_MARKS)] = { seconds, ends: backlog.map(({ end }) => end) };
    // A partition that has stopped with an alarm must not stop the others.
    const passed = this.marks.findLastIndex(({ ends }) =>
      backlog.every(({ partition, published, alarm }) => alarm !== undefined || published >= (ends[partition] ?? 0)),
    );
    const mark = this.marks[passed];
    if (!mark || mark === this.spent) return;
    this.marks = this.marks.slice(passed);
    const needs = await Promise.all(owned.map((shard) => this.needsTick(backlog[shard], seconds)));
    const shards = owned.filter((_, index) => needs[index]);
    if (shards.length === 0) return;
    const upTo = mark.seconds + ALLOWED_LAG_SECONDS;
    await deployment.sendControl(() => [{ type: 'wall-tick', upTo }], shards);
    if (seconds >= upTo) this.spent = mark;
  }

  private async needsTick(backlog: PartitionBacklog | undefined, seconds: number): Promise<boolean> {
    if (!backlog || backlog.alarm) return false;
    const { clock = 0, nextDue = 0, tickedBefore = 0, live } = backlog.figures;
    if (!live && isAheadOfRealTime(clock)) return false;
    if (backlog.end > tickedBefore || nextDue <= seconds || seconds - clock >= IDLE_TICK_SECONDS) return true;
    const { figures } = await this.deployment.store('month-close', backlog.partition).status();
    return (figures.nextDue ?? Infinity) <= seconds;
  }
}
