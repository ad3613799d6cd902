import { OUTPUT_TOPICS, type OutputEvent } from '@meterline/contracts';
import { BillingShard } from '@meterline/engine';
import {
  REPLAY_END_UNKNOWN,
  checkZoneData,
  findReplayEnd,
  readFrame,
  type Checkpointer,
  type Deployment,
  type Marker,
} from '@meterline/deployment';
import type { LogRecord, SendResult } from '@meterline/kafka';
import { json } from '@meterline/state';
import { Halt, Tally, type OutboxMessage } from '@meterline/store';
import { decodeFeedMessage, type FeedMessage } from '@meterline/terms';
import { PendingOutputs, STREAM, type OpenedPartition, type Processor } from '@meterline/worker';
import { ANNOUNCED, Announcements, readAnnouncement } from './announcements.ts';
import { FACTS, readIssued } from './issued.ts';
import { standingOf } from './standing.ts';

interface StreamState {
  generation: number;
  /** Of the last frame that was handled. */
  sequence: number;
  /** The start of a message that goes on in the next frame. */
  partial: string;
  /** Every document in its topic before this offset is stored. */
  invoicesKnownBefore?: number;
  creditNotesKnownBefore?: number;
}

/** A frame that is next in sequence, with the message that it completes, if any. */
interface Delivery {
  offset: number;
  message: FeedMessage | ({ type: 'checkpoint' } & Marker) | undefined;
  after: Pick<StreamState, 'sequence' | 'partial'>;
}

/** `position` is undefined if nothing was ever committed. */
type OpenedFeed = OpenedPartition & { position: number | undefined };

const MESSAGES_READ_AHEAD = 16;
const ACCOUNTS_PER_STEP = 500;
/** Repeats of issued documents are passed this soon, well before any retention drops them unread. */
const READ_ISSUED_EVERY_MS = 60_000;

/** Turns one partition of the feed into calls on the billing engine, and its outputs into messages. */
export class MonthCloseProcessor implements Processor {
  private readonly outputs = new PendingOutputs();
  private readonly tally: Tally;
  private issuedReadAtMs = -Infinity;
  /** The offset after the last record that was handled. */
  private position: number;
  private needsCommit = false;

  private constructor(
    private readonly deployment: Deployment,
    private readonly opened: OpenedFeed,
    private readonly shard: BillingShard,
    private readonly stream: StreamState,
    private readonly checkpointer: Checkpointer,
    private readonly announcements: Announcements,
  ) {
    this.position = opened.position ?? stream.generation;
    this.tally = new Tally(opened.figures);
  }

  /** `generation` is windowing's, and says where in the feed to begin. */
  static async open(
    deployment: Deployment,
    opened: OpenedFeed,
    generation: number,
    checkpointer: Checkpointer,
  ): Promise<MonthCloseProcessor> {
    const shard = await BillingShard.open(opened.store);
    const stored = await shard.workspace.load(...STREAM, json<StreamState>());
    const stream = stored ?? { generation, sequence: 0, partial: '' };
    const announcements = await Announcements.open(shard.workspace);
    const processor = new MonthCloseProcessor(deployment, opened, shard, stream, checkpointer, announcements);
    processor.checkGeneration(generation);
    if (opened.figures.replayUntil) await processor.rememberAnnounced();
    return processor;
  }

  get firstOffset(): number {
    return this.stream.generation;
  }

  get isFull(): boolean {
    return this.outputs.isFull(this.shard.workspace.size) || this.checkpointer.needsCommit || this.needsCommit;
  }

  async *process(records: readonly LogRecord[]): AsyncGenerator<number> {
    await checkZoneData(this.deployment);
    const isDue = performance.now() - this.issuedReadAtMs >= READ_ISSUED_EVERY_MS;
    if (records[0] && isDue) yield* this.rememberIssued(records[0].offset);
    const deliveries = await this.inSequence(records);
    for (let from = 0; from < deliveries.length; from += MESSAGES_READ_AHEAD) {
      const run = deliveries.slice(from, from + MESSAGES_READ_AHEAD);
      await this.shard.prepare(
        run.flatMap(({ message }) => (!message || message.type === 'checkpoint' ? [] : message)),
      );
      for (const delivery of run) yield* this.deliver(delivery);
      this.shard.workspace.shrink();
      yield (run.at(-1)?.offset ?? 0) + 1;
    }
    this.position = (records.at(-1)?.offset ?? this.position - 1) + 1;
    if (this.tally.get('replayUntil')) yield* this.endReplayIfDone();
  }

  drain() {
    const { shard } = this;
    shard.workspace.put(...STREAM, this.stream);
    const { count, oldestSince } = shard.holds;
    const figures = {
      ...this.tally.totals(),
      clock: shard.clock,
      heldInvoices: count,
      heldSince: count > 0 ? oldestSince : 0,
      nextDue: Math.min(shard.nextDue, Number.MAX_SAFE_INTEGER),
    };
    return { writes: shard.drain(), messages: this.outputs.take(), figures };
  }

  published(messages: readonly OutboxMessage[], results: readonly SendResult[]): void {
    const { stream } = this;
    for (const { topic: name, knownBefore } of FACTS) {
      const isOfTopic = ({ topic }: { topic: string }) => topic === this.deployment.topics[name];
      const known = stream[knownBefore] ?? 0;
      if (results.find(isOfTopic)?.baseOffset === known)
        stream[knownBefore] = known + messages.filter(isOfTopic).length;
    }
  }

  private async *deliver({ offset, message, after }: Delivery): AsyncGenerator<number> {
    if (message && message.type !== 'checkpoint') {
      for await (const _step of this.shard.handle(message)) {
        this.collect();
        yield offset;
      }
      this.collect();
    }
    Object.assign(this.stream, after);
    if (message?.type !== 'checkpoint') return;
    const marker = { offset: message.offset, sentAtMs: message.sentAtMs };
    this.tally.set('markedAtMs', marker.sentAtMs);
    yield* this.checkpointer.take(marker, this.stream.generation, offset + 1);
  }

  /** Drops repeats, and what another run through the log has written. */
  private async inSequence(records: readonly LogRecord[]): Promise<Delivery[]> {
    const { generation } = this.stream;
    let { sequence, partial } = this.stream;
    let sawLater = false;
    const deliveries: Delivery[] = [];
    for (const { offset, value } of records) {
      const frame = readFrame(value);
      sawLater ||= frame !== undefined && frame.generation > generation;
      if (frame?.generation !== generation || frame.sequence <= sequence) continue;
      if (frame.sequence > ++sequence) {
        throw new Halt(`the feed lacks record ${sequence} before offset ${offset}. Rebuild Redis from the usage topic`);
      }
      const text = partial + frame.text;
      partial = frame.more ? text : '';
      deliveries.push({
        offset,
        message: frame.more ? undefined : decodeFeedMessage(text),
        after: { sequence, partial },
      });
    }
    if (sawLater) {
      const { figures } = await this.deployment.store('windowing', this.opened.partition).status();
      this.checkGeneration(figures.generation ?? generation);
    }
    return deliveries;
  }

  private checkGeneration(windowing: number): void {
    if (windowing === this.stream.generation) return;
    throw new Halt("windowing was rebuilt, but month-close was not. Delete this shard's month-close keys in Redis too");
  }

  /**
   * Invoices and credit notes are facts. Those that Redis has lost, or never had, are taken from their topics, a
   * portion a step. Reading fails if Kafka has dropped some of them.
   */
  private async *rememberIssued(offset: number): AsyncGenerator<number> {
    const { stream, deployment } = this;
    const { partition } = this.opened;
    for (const { type, topic: name, knownBefore, figure } of FACTS) {
      const topic = deployment.topics[name];
      for await (const records of deployment.kafka.readRange(topic, partition, stream[knownBefore] ?? 0)) {
        const issued = records.flatMap(({ value }) => readIssued(value, type) ?? []);
        const skipped = records.length - issued.length;
        if (skipped)
          deployment.log.warn({ topic, partition, skipped }, 'records that are no documents were passed over');
        this.tally.add(figure, await this.shard.remember(issued));
        stream[knownBefore] = (records.at(-1)?.offset ?? 0) + 1;
        yield offset;
      }
    }
    this.issuedReadAtMs = performance.now();
  }

  private async rememberAnnounced(): Promise<void> {
    const { kafka, topics } = this.deployment;
    const { partition } = this.opened;
    for (const type of ANNOUNCED) {
      const topic = topics[OUTPUT_TOPICS[type]];
      const { start = 0, end = 0 } = (await kafka.offsets(topic))[partition] ?? {};
      for await (const records of kafka.readRange(topic, partition, start, end)) {
        for (const event of records.flatMap(({ value }) => readAnnouncement(value, type) ?? []))
          this.announcements.remember(event);
      }
    }
  }

  /** Once it is back in the present, it publishes the true standing of each account of which the topics say otherwise. */
  private async *endReplayIfDone(): AsyncGenerator<number> {
    const { shard, tally, announcements } = this;
    if (tally.get('replayUntil') === REPLAY_END_UNKNOWN)
      tally.set('replayUntil', await findReplayEnd(this.deployment, this.opened.partition));
    if (this.position < (tally.get('replayUntil') ?? 0)) return;
    const { accounts } = announcements;
    for (let from = 0; from < accounts.length; from += ACCOUNTS_PER_STEP) {
      const read = async (name: string) => [name, await standingOf(shard, name)] as const;
      for (const [name, standing] of await Promise.all(accounts.slice(from, from + ACCOUNTS_PER_STEP).map(read))) {
        for (const event of announcements.putRight(name, standing, shard.clock)) {
          tally.addOutput(event);
          this.publish(event);
        }
      }
      yield this.position;
    }
    // A commit waits for the outputs of the one before, so the replay shows as over only once these are in Kafka.
    this.needsCommit = true;
    yield this.position;
    this.needsCommit = false;
    tally.set('replayUntil', 0);
  }

  private collect(): void {
    for (const event of this.shard.takeEvents()) {
      this.tally.addOutput(event);
      const numbered = this.announcements.toPublish(event);
      if (numbered) this.publish(numbered);
    }
  }

  private publish(event: OutputEvent): void {
    this.outputs.add(this.deployment.outputMessage(event, this.opened.partition));
  }
}
