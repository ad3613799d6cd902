// While the workers refill an emptied Redis, it holds the past: a debtor looks paid up, and an account looks unknown.
import { replayProblem } from '@meterline/acts';
import type { Backend } from './backends/backend.ts';
import { Problem } from './problem.ts';

/** Reads share one look at a shard for this long, so that `/access` stays a single read of Redis. */
const SHARED_MS = 100;

/** Refuses requests that would be answered from a shard that is being replayed. */
export class ReplayGuard {
  private readonly looks = new Map<number, { atMs: number; isReplaying: Promise<boolean> }>();

  constructor(
    private readonly backend: Pick<Backend, 'views' | 'isReplaying'>,
    private readonly nowMs = () => performance.now(),
  ) {}

  /** Checks the account's shard, or with no account, every shard. A write always looks anew. */
  async check(account: string | undefined, isWrite: boolean): Promise<void> {
    const { views } = this.backend;
    const shards = account === undefined ? [...views.shards.keys()] : [views.homeOf(account)];
    const answers = await Promise.all(shards.map((shard) => this.look(shard, isWrite ? 0 : SHARED_MS)));
    const replaying = shards.find((_, index) => answers[index]);
    if (replaying !== undefined) throw new Problem(503, `${replayProblem(replaying)}: try again`);
  }

  private look(shard: number, maxAgeMs: number): Promise<boolean> {
    const [last, atMs] = [this.looks.get(shard), this.nowMs()];
    if (last && atMs - last.atMs < maxAgeMs) return last.isReplaying;
    const isReplaying = this.backend.isReplaying(shard);
    this.looks.set(shard, { atMs, isReplaying });
    return isReplaying;
  }
}
