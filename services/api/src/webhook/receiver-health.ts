// Tells an event that the receiver refuses from a receiver that is down, by how this process's attempts have gone.
import type { Failure } from './post.ts';

const FAILURES_BEFORE_SETTING_ASIDE = 3;
const FIRST_TRIAL_WAIT_MS = 1000;

/** An event that holds up its partition. */
interface Failing {
  failures: number;
  firstMs: number;
  /** When it should be tried next, at the latest. */
  expectedMs: number;
  /** How many events had been delivered when it last failed. */
  deliveries: number;
}

export class ReceiverHealth {
  private readonly failing = new Map<string, Failing>();
  private deliveries = 0;
  private pausedUntilMs = 0;
  /** The accounts that were set aside, since the last delivery, only to see whether the receiver takes the next. */
  private trials = { count: 0, nextMs: 0 };

  /** `longestGapMs` is the most time between two attempts at an event, but for `Retry-After`. */
  constructor(
    private readonly longestGapMs: number,
    private readonly nowMs = () => performance.now(),
  ) {}

  /** How much longer the receiver has asked to be sent nothing. */
  get pauseMs(): number {
    return Math.max(0, this.pausedUntilMs - this.nowMs());
  }

  /** How long the oldest event that holds up a partition has done so. */
  get blockedMs(): number {
    const nowMs = this.nowMs();
    // One that is no longer tried here went to another process with its partition.
    for (const [id, { expectedMs }] of this.failing)
      if (nowMs > Math.max(expectedMs, this.pausedUntilMs + this.longestGapMs)) this.failing.delete(id);
    return Math.max(0, ...[...this.failing.values()].map(({ firstMs }) => nowMs - firstMs));
  }

  /** Told of every attempt. */
  record(failure: Failure | undefined): void {
    if (!failure) {
      this.deliveries++;
      this.trials = { count: 0, nextMs: 0 };
    } else if (failure.isOutage) this.pausedUntilMs = Math.max(this.pausedUntilMs, this.nowMs() + failure.retryAfterMs);
  }

  /** The event was delivered or set aside. */
  forget(eventId: string): void {
    this.failing.delete(eventId);
  }

  /** Told of each failure of an event that holds up its partition. */
  shouldSetAside(eventId: string, { isOutage, retryAfterMs }: Failure): boolean {
    const nowMs = this.nowMs();
    const before = this.failing.get(eventId);
    const failures = (before?.failures ?? 0) + 1;
    const expectedMs = nowMs + retryAfterMs + this.longestGapMs;
    this.failing.set(eventId, { failures, firstMs: before?.firstMs ?? nowMs, expectedMs, deliveries: this.deliveries });
    // An outage with a Retry-After pauses everything, and any other would keep the partition waiting that long.
    if (retryAfterMs > 0 ? isOutage : failures < FAILURES_BEFORE_SETTING_ASIDE) return false;
    const tookOthers = before !== undefined && before.deliveries < this.deliveries;
    return tookOthers || (!isOutage && this.startTrial(nowMs));
  }

  /** The wait doubles, so a receiver that refuses everything for a day has 17 accounts set aside. */
  private startTrial(nowMs: number): boolean {
    const { count, nextMs } = this.trials;
    if (nowMs < nextMs) return false;
    this.trials = { count: count + 1, nextMs: nowMs + FIRST_TRIAL_WAIT_MS * 2 ** count };
    return true;
  }
}
