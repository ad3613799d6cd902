import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { inputOf, type Deployment } from '@meterline/deployment';
import type { LogRecord, PartitionReader } from '@meterline/kafka';
import type { Log } from '@meterline/runtime';
import type { Lease, Role, OutboxEntry } from '@meterline/store';
import { checkMark, markOf } from './log-mark.ts';
import type { Processor } from './processor.ts';

export interface Committed {
  offset: number;
  seconds: number;
  /** Whether the run has got past the record that it started at, or found nothing to do. */
  progressed: boolean;
}

export interface RunContext {
  deployment: Deployment;
  role: Role;
  partition: number;
  log: Log;
  signal: AbortSignal;
  committed(commit: Committed): void;
}

/** Behind a backlog, batches are committed together this often. */
const COMMIT_EVERY_MS = 1000;
/** Caught up, a commit waits longer after a larger one, so that a steady stream is fetched and stored in bulk. */
const PAUSE_MS = { least: 20, perWrite: 1, most: 500 };
/** An idle owner commits too: it shows that it is alive, and finds out if Redis lost its state. */
const IDLE_COMMIT_MS = 2000;
/** Work is interrupted this often, so that heartbeats and other partitions get their turn. */
const TURN_MS = 100;

/** One lease's run over a partition: fetch, process, commit, publish. Any failure ends it. */
export class PartitionRun {
  private readonly reader: PartitionReader;
  /** The last commit's outputs go out while the next batch is processed. */
  private publishing: Promise<void> = Promise.resolve();
  private committedAtMs = -Infinity;
  private pauseMs = 0;
  private turnAtMs = 0;
  /** The last record of the batches that are done with, and the batch in hand. */
  private lastRecord: LogRecord | undefined;
  private records: readonly LogRecord[] = [];
  private progressed = false;
  /** The last committed offset, and since when it has been that. */
  private still: { offset: number | undefined; sinceMs: number };
  /** How long the last commit took. The next one stores it, for the status. */
  private timing: { commitSeconds?: number } = {};

  constructor(
    private readonly context: RunContext,
    private readonly lease: Lease,
  ) {
    const { deployment, role, partition } = context;
    const { position, figures } = lease.status;
    this.still = { offset: position, sinceMs: performance.now() - (figures.stillSeconds ?? 0) * 1000 };
    this.reader = deployment.kafka.reader(inputOf(deployment, role), partition);
  }

  /** Returns once the signal is aborted, or if `open` gives nothing. Work since the last commit is then left to redo. */
  async run(open: () => Promise<Processor | undefined>): Promise<void> {
    const { signal } = this.context;
    const stopFetching = () => void this.reader.close();
    signal.addEventListener('abort', stopFetching);
    try {
      await this.checkLog();
      for (const entry of await this.lease.unpublished()) await this.publish(entry);
      const processor = await open();
      if (processor && !signal.aborted) await this.consume(processor);
    } finally {
      signal.removeEventListener('abort', stopFetching);
      await this.reader.close();
      await this.publishing.catch(() => undefined);
    }
  }

  private async checkLog(): Promise<void> {
    const { deployment, role, partition } = this.context;
    const input = { kafka: deployment.kafka, reader: this.reader, topic: inputOf(deployment, role), partition };
    await checkMark(input, this.lease);
  }

  private async consume(processor: Processor): Promise<void> {
    const { signal } = this.context;
    const first = this.lease.status.position ?? processor.firstOffset;
    let committed = this.lease.status.position;
    for await (const { records, nextOffset: offset, endOffset } of this.reader.follow(first)) {
      if (signal.aborted) return;
      this.turnAtMs = performance.now();
      this.records = records;
      for await (const reached of processor.process(records)) {
        if (signal.aborted) return;
        this.progressed ||= reached > first;
        if (processor.isFull || this.sinceCommitMs >= COMMIT_EVERY_MS) await this.commit(processor, reached);
        else if (performance.now() - this.turnAtMs >= TURN_MS) await this.yieldTurn();
      }
      this.lastRecord = records.at(-1) ?? this.lastRecord;
      // Shared with the generators above, which would keep the records alive until the next portion.
      records.length = 0;
      this.progressed = true;
      const caughtUp = offset >= endOffset;
      const dueMs = offset === committed ? IDLE_COMMIT_MS : caughtUp || processor.isFull ? 0 : COMMIT_EVERY_MS;
      if (this.sinceCommitMs < dueMs) continue;
      if (caughtUp && this.sinceCommitMs < this.pauseMs) await sleep(this.pauseMs - this.sinceCommitMs);
      await this.commit(processor, (committed = offset));
    }
  }

  private get sinceCommitMs(): number {
    return performance.now() - this.committedAtMs;
  }

  private async yieldTurn(): Promise<void> {
    await nextTurn();
    this.turnAtMs = performance.now();
  }

  private async commit(processor: Processor, offset: number): Promise<void> {
    const { log } = this.context;
    const { progressed } = this;
    await this.publishing;
    const batch = { offset, ...processor.drain() };
    // A long tick stays at one offset, and shows that it is getting on by its outputs.
    if (offset !== this.still.offset || batch.messages.length > 0) this.still = { offset, sinceMs: performance.now() };
    Object.assign(batch.figures, this.timing, {
      stillSeconds: Math.floor((performance.now() - this.still.sinceMs) / 1000),
    });
    const about = { offset, epoch: this.lease.epoch, outputs: batch.messages.length };
    log.trace(about, 'committing');
    const last = this.records.findLast((record) => record.offset < offset) ?? this.lastRecord;
    const startMs = performance.now();
    const entry = await this.lease.commit(batch, {
      mark: last ? markOf(last) : this.lease.mark,
      keepsAlarm: !progressed,
    });
    this.committedAtMs = performance.now();
    this.pauseMs = Math.min(PAUSE_MS.least + PAUSE_MS.perWrite * batch.writes.length, PAUSE_MS.most);
    this.timing = { commitSeconds: (this.committedAtMs - startMs) / 1000 };
    log.trace(about, 'committed');
    this.context.committed({ offset, progressed, seconds: (this.committedAtMs - startMs) / 1000 });
    if (!entry) return;
    this.publishing = this.publish(entry, processor);
    this.publishing.catch(() => undefined); // It is reported before the next commit.
  }

  private async publish(entry: OutboxEntry, processor?: Processor): Promise<void> {
    const { deployment } = this.context;
    const results = await deployment.producer.send(entry.messages.map((message) => deployment.outgoing(message)));
    this.context.log.trace({ offset: entry.offset, outputs: entry.messages.length }, 'published');
    await this.lease.acknowledge(entry);
    processor?.published?.(entry.messages, results);
  }
}
