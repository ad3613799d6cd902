import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Halt } from '../deployment/format.ts';
import { OffsetOutOfRangeError } from '../kafka/index.ts';
import { Lease, Refused, raiseAlarm } from '../redis/lease.ts';
import type { PartitionStore } from '../redis/partition-store.ts';
import { PartitionRun, type RunContext } from './partition-run.ts';
import type { OpenProcessor } from './processor.ts';

const RETRY_MS = [100, 250, 500, 1000, 2000];
/** Longer than the group takes to tell a member that it lost the partition, so that it does not take it back. */
const FENCED_RETRY_MS = 2000;
const HALTED_RETRY_MS = 5000;

function haltReason(error: unknown): string | undefined {
  if (error instanceof Halt) return error.message;
  if (!(error instanceof OffsetOutOfRangeError)) return undefined;
  return `Kafka no longer has what is needed to go on (${error.message}). Restore a Redis backup that is newer than the start of the log`;
}

/**
 * Keeps one assigned partition running. There is one answer to every failure: forget what is in memory, claim the
 * partition anew, and carry on from what Redis holds. So a commit whose reply was lost is neither repeated nor missed.
 */
export class PartitionOwner {
  /** Why it is not making progress, if it is not. */
  problem: string | undefined = 'starting';
  halted = false;
  private readonly stopping = new AbortController();
  private readonly context: RunContext;
  private readonly store: PartitionStore;
  private readonly running: Promise<void>;
  private failures = 0;

  constructor(
    context: Omit<RunContext, 'signal'>,
    private readonly open: OpenProcessor,
    after?: Promise<void>,
  ) {
    this.store = context.deployment.store(context.role, context.partition);
    const committed: RunContext['committed'] = (...facts) => {
      if (this.problem) context.log.info({ offset: facts[0] }, 'partition running');
      [this.problem, this.halted, this.failures] = [undefined, false, 0];
      context.committed(...facts);
    };
    this.context = { ...context, committed, signal: this.stopping.signal };
    this.running = Promise.resolve(after).then(() => this.keepRunning());
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async keepRunning(): Promise<void> {
    const { signal, partition } = this.context;
    while (!signal.aborted) {
      let delayMs = RETRY_MS[1];
      try {
        const epoch = randomUUID();
        this.context.log.trace({ epoch }, 'claiming');
        const lease = await Lease.claim(this.store, epoch);
        this.context.log.debug({ epoch: lease.epoch }, 'claimed');
        const { figures } = lease.status;
        await new PartitionRun(this.context, lease).run(() => this.open({ partition, store: this.store, figures }));
      } catch (error) {
        if (!signal.aborted) delayMs = await this.report(error);
      }
      await sleep(delayMs, undefined, { signal }).catch(() => undefined);
    }
  }

  /** Returns how long to wait before the next attempt. */
  private async report(error: unknown): Promise<number | undefined> {
    const { log } = this.context;
    const alarm = haltReason(error);
    const reason = alarm ?? (error instanceof Error ? error.message : String(error));
    const repeated = reason === this.problem;
    [this.problem, this.halted] = [reason, alarm !== undefined];
    if (alarm) {
      if (!repeated) log.error({ reason }, 'partition stopped');
      await raiseAlarm(this.store, alarm).catch(() => undefined);
      return HALTED_RETRY_MS;
    }
    const bug = error instanceof TypeError || error instanceof RangeError || error instanceof SyntaxError;
    if (!repeated)
      log[bug ? 'error' : 'warn'](bug ? { err: error } : { reason }, 'partition interrupted; reloading it');
    if (error instanceof Refused && error.answer === 'fenced') return FENCED_RETRY_MS;
    return RETRY_MS[Math.min(this.failures++, RETRY_MS.length - 1)];
  }
}
