import { setTimeout as sleep } from 'node:timers/promises';
import { readBacklog, type Deployment } from '@meterline/deployment';

const TICK_EVERY_MS = 2000;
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
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly deployment: Deployment,
    private readonly owned: () => number[],
  ) {
    this.running = this.run();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      await this.tick().catch((error: Error) =>
        this.deployment.log.warn({ reason: error.message }, 'no tick was sent'),
      );
      await sleep(TICK_EVERY_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  private async tick(): Promise<void> {
    const { deployment } = this;
    const seconds = Math.floor(Date.now() / 1000);
    const backlog = await readBacklog(deployment, 'windowing');
    this.marks[Math.min(this.marks.length, MAX_MARKS)] = { seconds, ends: backlog.map(({ end }) => end) };
    // A partition that has stopped with an alarm must not stop the others.
    const passed = this.marks.findLastIndex(({ ends }) =>
      backlog.every(({ partition, published, alarm }) => alarm !== undefined || published >= (ends[partition] ?? 0)),
    );
    const mark = this.marks[passed];
    const shards = this.owned().filter((partition) => partition < deployment.shards);
    if (!mark || shards.length === 0 || mark === this.spent) return;
    this.marks = this.marks.slice(passed);
    const upTo = mark.seconds + ALLOWED_LAG_SECONDS;
    await deployment.sendControl(() => [{ type: 'wall-tick', upTo }], shards);
    if (seconds >= upTo) this.spent = mark;
  }
}
