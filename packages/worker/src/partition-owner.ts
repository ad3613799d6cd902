import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { inputOf } from '@meterline/deployment';
import { KafkaError, OffsetOutOfRangeError } from '@meterline/kafka';
import { Halt, Lease, Refused, raiseAlarm, type PartitionStore } from '@meterline/store';
import { FinalHalt } from './log-mark.ts';
import { PartitionRun, type RunContext } from './partition-run.ts';
import { STREAM, type OpenProcessor } from './processor.ts';

const RETRY_MS = [100, 250, 500, 1000, 2000];
/** Longer than the group takes to tell a member that it lost the partition, so that it does not take it back. */
const FENCED_RETRY_MS = 2000;
const HALTED_RETRY_MS = 5000;
const WAITING_RETRY_MS = 250;
/** An idle owner commits every two seconds. This is longer than a failover. */
const FROZEN_AFTER_SECONDS = 20;
const KEYS_LOST = "Redis has lost some of this partition's keys. Delete all of this shard's keys to rebuild them";
const STARTING = 'starting';
/** How ioredis fails a command that has no connection, in terms of its own options. */
const REDIS_IS_GONE = /enableOfflineQueue|maxRetriesPerRequest/;
const TOO_LARGE = ['MESSAGE_TOO_LARGE', 'RECORD_LIST_TOO_LARGE'];

function haltReason(error: unknown): string | undefined {
  if (error instanceof Halt) return error.message;
  if (error instanceof KafkaError && TOO_LARGE.includes(error.type ?? ''))
    return `${error.message}. Raise the topic's max.message.bytes`;
  if (!(error instanceof OffsetOutOfRangeError)) return undefined;
  return `Kafka no longer has what is needed to go on (${error.message}). Stop the workers and run "meterline rebuild", which starts from a checkpoint. If there is none, restore a Redis backup that is newer than the start of the log`;
}

const isBug = (error: unknown) =>
  error instanceof TypeError || error instanceof RangeError || error instanceof SyntaxError;

/**
 * Keeps one assigned partition running. There is one answer to every failure: forget what is in memory, claim the
 * partition anew, and carry on from what Redis holds. So a commit whose reply was lost is neither repeated nor missed.
 */
export class PartitionOwner {
  private problem: string | undefined = STARTING;
  halted = false;
  private readonly stopping = new AbortController();
  private readonly context: RunContext;
  private readonly store: PartitionStore;
  private readonly running: Promise<void>;
  private failures = 0;
  private committedAtMs = performance.now();

  constructor(
    context: Omit<RunContext, 'signal'>,
    private readonly open: OpenProcessor,
    after?: Promise<void>,
  ) {
    this.store = context.deployment.store(context.role, context.partition);
    const committed: RunContext['committed'] = (commit) => {
      context.committed(commit);
      this.committedAtMs = performance.now();
      // A failure that recurs at one record is not over until that record is passed.
      if (!commit.progressed && this.problem !== STARTING) return;
      if (this.problem) context.log.info({ offset: commit.offset }, 'partition running');
      [this.problem, this.halted, this.failures] = [undefined, false, 0];
    };
    this.context = { ...context, committed, signal: this.stopping.signal };
    this.running = Promise.resolve(after).then(() => this.keepRunning());
  }

  /** Why it is not making progress, if it is not. A request that hangs or is being retried has not failed yet. */
  get trouble(): string | undefined {
    const seconds = Math.floor((performance.now() - this.committedAtMs) / 1000);
    const frozen = `nothing was committed for ${seconds} s: it is waiting for Kafka or Redis`;
    return this.problem ?? (seconds > FROZEN_AFTER_SECONDS ? frozen : undefined);
  }

  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async keepRunning(): Promise<void> {
    const { signal } = this.context;
    while (!signal.aborted) {
      let delayMs: number | undefined = WAITING_RETRY_MS;
      let lease: Lease | undefined;
      try {
        lease = await this.claim();
        await this.run(lease);
      } catch (error) {
        if (!signal.aborted) delayMs = await this.report(error, lease);
      }
      await sleep(delayMs, undefined, { signal }).catch(() => undefined);
    }
  }

  private async claim(): Promise<Lease> {
    const { deployment, role, partition, log, signal } = this.context;
    // Cut off from Kafka, it cannot learn that the partition has moved, and would take it from its owner for ever.
    await deployment.kafka.endOffset(inputOf(deployment, role), partition);
    signal.throwIfAborted();
    const epoch = randomUUID();
    log.trace({ epoch }, 'claiming');
    const lease = await Lease.claim(this.store, epoch);
    log.debug({ epoch }, 'claimed');
    return lease;
  }

  private async run(lease: Lease): Promise<void> {
    const { store, context } = this;
    const { position, figures } = lease.status;
    const [stream] = await store.get(STREAM[0], [STREAM[1]]);
    // The log would be replayed onto state that already holds it, or carried on without the state.
    if (!stream !== (position === undefined))
      throw lease.finalAlarm ? new FinalHalt(lease.finalAlarm) : new Halt(KEYS_LOST);
    await new PartitionRun(context, lease).run(() =>
      this.open({ partition: context.partition, store, figures, lease, signal: context.signal }),
    );
  }

  /** Returns how long to wait before the next attempt. */
  private async report(error: unknown, lease: Lease | undefined): Promise<number | undefined> {
    const reason = haltReason(error);
    if (reason === undefined && !isBug(error)) return this.interrupt(error);
    const isFinal = error instanceof FinalHalt;
    try {
      // If Redis has lost its commits, or cannot say that it has not, what it held in memory is no evidence.
      await lease?.checkHeld();
    } catch (failure) {
      return this.interrupt(failure);
    }
    if (reason === undefined) return this.interrupt(error);
    try {
      await raiseAlarm(this.store, { reason, isFinal, epoch: lease?.epoch });
    } catch (failure) {
      if (failure instanceof Refused) return this.interrupt(failure);
    }
    if (reason !== this.problem) this.context.log.error({ reason }, 'partition stopped');
    [this.problem, this.halted] = [reason, true];
    return HALTED_RETRY_MS;
  }

  private interrupt(error: unknown): number | undefined {
    const message = error instanceof Error ? error.message : String(error);
    const reason = REDIS_IS_GONE.test(message) ? 'Redis is unreachable' : message;
    const bug = isBug(error);
    if (reason !== this.problem)
      this.context.log[bug ? 'error' : 'warn'](
        bug ? { err: error } : { reason },
        'partition interrupted; reloading it',
      );
    [this.problem, this.halted] = [reason, false];
    if (error instanceof Refused && error.answer === 'fenced') return FENCED_RETRY_MS;
    return RETRY_MS[Math.min(this.failures++, RETRY_MS.length - 1)];
  }
}
