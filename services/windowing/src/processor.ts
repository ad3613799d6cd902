import { withSchemaIds } from '@meterline/avro';
import { Rejection, isMoney, rejectedEvent, type InputEvent, type OutputEvent } from '@meterline/contracts';
import {
  CONTROL_HEADER,
  cannotGoLive,
  checkZoneData,
  isAheadOfRealTime,
  markerText,
  readControl,
  toFrames,
  type Checkpointer,
  type Deployment,
  type Marker,
} from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';
import { MeteringShard } from '@meterline/metering';
import { json } from '@meterline/state';
import { Halt, Tally } from '@meterline/store';
import { encodeFeedMessage, type Receipt } from '@meterline/terms';
import { PendingOutputs, STREAM, type OpenedPartition, type Processor } from '@meterline/worker';
import { Controls, type ControlState } from './controls.ts';
import { areTooLarge, attributeHeaders, decodeRecord, isSigned } from './decode.ts';
import { appendTimeMs, forwardedFrom, forwardedMessage, isRepeat, type Forwarded, type Source } from './forwarding.ts';

interface StreamState extends ControlState {
  generation: number;
  /** Of the last frame in the feed. */
  sequence: number;
  forwarded: Forwarded;
}

/** Records are handled in runs of at most this many, so that a flood of bad ones also lets commits through. */
const RUN_LENGTH = 500;
const HOUR_SECONDS = 3600;
const EMPTY = Buffer.alloc(0);

const isControl = ({ headers }: LogRecord) => headers?.[CONTROL_HEADER] !== undefined;

/** Turns one partition of the usage topic into calls on the metering engine, and its outputs into messages. */
export class WindowingProcessor implements Processor {
  readonly firstOffset = 0;
  private readonly outputs = new PendingOutputs();
  private readonly controls: Controls;
  private readonly tally: Tally;
  /** The run that is being gathered. */
  private readonly events: InputEvent[] = [];
  private readonly appendTimes: number[] = [];
  private readonly records: LogRecord[] = [];

  private constructor(
    private readonly deployment: Deployment,
    private readonly opened: OpenedPartition,
    private readonly shard: MeteringShard,
    private readonly stream: StreamState,
    private readonly checkpointer: Checkpointer | undefined,
  ) {
    this.controls = new Controls(shard, stream);
    this.tally = new Tally(opened.figures);
  }

  /** Without a `checkpointer` it is a replay in memory, which writes nothing. */
  static async open(
    deployment: Deployment,
    opened: OpenedPartition,
    checkpointer?: Checkpointer,
  ): Promise<WindowingProcessor> {
    const shard = await MeteringShard.open(opened.store);
    let stream = await shard.workspace.load(...STREAM, json<StreamState>());
    if (!stream) {
      const hasFeed = opened.partition < deployment.shards;
      const generation = hasFeed ? await deployment.kafka.endOffset(deployment.topics.feed, opened.partition) : 0;
      stream = { generation, sequence: 0, forwarded: {}, live: false, announcedAtMs: 0, staged: [] };
    }
    return new WindowingProcessor(deployment, opened, shard, stream, checkpointer);
  }

  get isFull(): boolean {
    return this.outputs.isFull(this.shard.workspace.size) || this.checkpointer?.needsCommit === true;
  }

  async *process(fetched: readonly LogRecord[]): AsyncGenerator<number> {
    if (this.checkpointer) await checkZoneData(this.deployment);
    this.checkCanGoLive(this.shard.state.clock);
    const records = withSchemaIds(fetched);
    await this.deployment.avro?.prepare(records);
    if (records[0]) yield* this.steps(this.shard.upgrade(), records[0].offset);
    const endOffset = (records.at(-1)?.offset ?? 0) + 1;
    for (let index = 0; index < records.length;) {
      const record = records[index] as LogRecord;
      if (isControl(record)) {
        yield* this.control(record);
        index++;
      } else index = this.gatherRun(records, index);
      yield* this.meterRun(records[index]?.offset ?? endOffset);
    }
  }

  drain() {
    const { shard, stream } = this;
    shard.workspace.put(...STREAM, stream);
    const totals = this.tally.totals(shard.counts);
    const { clock } = shard.state;
    const settledThrough = Math.max(0, Math.floor((clock - shard.settleDelaySeconds) / HOUR_SECONDS) * HOUR_SECONDS);
    const nextDue = Math.min(shard.nextDue, Number.MAX_SAFE_INTEGER);
    const figures = {
      ...totals,
      clock,
      settledThrough,
      nextDue,
      live: Number(stream.live),
      generation: stream.generation,
    };
    return { writes: shard.drain(), messages: this.outputs.take(), figures };
  }

  /** A worker that is set to the wall clock stops, so that usage waits in the log and is not rejected as too late. */
  private checkCanGoLive(clock: number): void {
    const goesLive = this.checkpointer && this.deployment.settings.clock === 'wall' && !this.stream.live;
    if (goesLive && isAheadOfRealTime(clock)) throw new Halt(cannotGoLive(clock));
  }

  /** Returns the index of the first record that it left. */
  private gatherRun(records: readonly LogRecord[], from: number): number {
    const end = Math.min(from + RUN_LENGTH, records.length);
    let index = from;
    do this.gather(records[index++] as LogRecord);
    while (index < end && !isControl(records[index] as LogRecord) && !this.outputs.isFull(0));
    return index;
  }

  private gather(record: LogRecord): void {
    const { deployment } = this;
    deployment.signer.checkSecretIsKnown(record);
    const event = decodeRecord(record, deployment.avro, this.isShard ? this.shard.mappedTypes : undefined);
    if (!event) return;
    if (event.kind === 'rejected') return this.reject(record, event.rejection, event.account);
    if (!this.isHome(event.account)) {
      this.tally.add('forwarded');
      return this.outputs.add(forwardedMessage(deployment, this.opened.partition, record, event.account));
    }
    const source = forwardedFrom(deployment, record);
    if (source && isRepeat(this.stream.forwarded, source, record)) return;
    if (isMoney(event) && !isSigned(deployment, record, event.account)) {
      const reason = `${event.kind === 'payment' ? 'a payment' : 'a money event'} must be signed: send it with "meterline send" or through the API`;
      return this.reject(record, new Rejection('unauthorized', reason), event.account);
    }
    this.events.push(event);
    this.appendTimes.push(Math.floor((source?.timeMs ?? appendTimeMs(deployment, record)) / 1000));
    this.records.push(record);
  }

  private async *meterRun(nextOffset: number): AsyncGenerator<number> {
    const { events, appendTimes, records, shard } = this;
    const reject = (index: number, rejection: Rejection, partial: boolean) =>
      this.reject(records[index] as LogRecord, rejection, events[index]?.account, partial);
    const receiptOf = (index: number): Receipt => {
      const record = records[index] as LogRecord;
      return { ...this.arrivalOf(record), original: (record.value ?? EMPTY).toString('base64') };
    };
    await shard.accept({ events, appendTimes, reject, receiptOf });
    // Emptied and not replaced: a dead list in the old space would keep the run alive.
    events.length = appendTimes.length = records.length = 0;
    yield* this.steps(shard.upkeep(), nextOffset);
    yield nextOffset;
  }

  private async *control(record: LogRecord): AsyncGenerator<number> {
    const { signer, topics } = this.deployment;
    signer.checkSecretIsKnown(record);
    try {
      const control = readControl(signer, topics.usage, this.opened.partition, record);
      if (!control) throw new Rejection('unauthorized', 'the control record is not signed with any of the secrets');
      if (control.type === 'checkpoint') return yield* this.mark({ offset: record.offset, sentAtMs: control.sentAtMs });
      if (control.type === 'manual-tick') this.checkCanGoLive(control.to);
      const appendTime = Math.floor(appendTimeMs(this.deployment, record) / 1000);
      yield* this.steps(this.controls.apply(control, appendTime), record.offset);
      if (control.type === 'wall-tick') this.tally.set('tickedBefore', record.offset + 1);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.reject(record, error);
    }
  }

  /** Month-close copies its state when the marker reaches it, so that the two halves fit together. */
  private async *mark(marker: Marker): AsyncGenerator<number> {
    this.send(markerText(marker));
    this.tally.set('markedAtMs', marker.sentAtMs);
    if (this.checkpointer) yield* this.checkpointer.take(marker, this.stream.generation, marker.offset + 1);
  }

  /** A commit between steps leaves the position at `offset`, so that the work is taken up again from there. */
  private async *steps(work: AsyncIterable<void>, offset: number): AsyncGenerator<number> {
    for await (const _step of work) {
      this.collect();
      yield offset;
    }
    this.collect();
  }

  private collect(): void {
    const { events, feed } = this.shard.takeOutputs();
    for (const event of events) this.emit(event);
    for (const message of feed) this.send(encodeFeedMessage(message));
    this.shard.workspace.shrink();
  }

  private send(text: string): void {
    const { stream } = this;
    for (const value of toFrames(stream.generation, stream.sequence + 1, text)) {
      stream.sequence++;
      this.outputs.add({ topic: this.deployment.topics.feed, partition: this.opened.partition, key: null, value });
    }
  }

  private emit(event: OutputEvent): void {
    this.tally.addOutput(event);
    this.outputs.add(this.deployment.outputMessage(event, this.opened.partition));
  }

  /** Where and when a record first reached Kafka. */
  private arrivalOf(record: LogRecord): Omit<Receipt, 'original'> {
    const { deployment } = this;
    const { partition, offset, timeMs }: Source = forwardedFrom(deployment, record) ?? {
      ...record,
      partition: this.opened.partition,
    };
    return { origin: { topic: deployment.topics.usage, partition, offset }, time: Math.floor(timeMs / 1000) };
  }

  private reject(record: LogRecord, rejection: Rejection, account?: string, partial = false): void {
    const attributes = attributeHeaders(record);
    const truncated = record.unreadable !== undefined || areTooLarge(attributes ?? []);
    const headers = truncated ? undefined : attributes?.map(([name, value]) => [name, value.toString()] as const);
    this.emit(
      rejectedEvent({
        rejection,
        ...this.arrivalOf(record),
        original: record.value ?? EMPTY,
        account,
        partial,
        truncated,
        headers: headers && Object.fromEntries(headers),
      }),
    );
  }

  /** A partition that was added to the topic has no accounts and no configuration. It only forwards. */
  private get isShard(): boolean {
    return this.opened.partition < this.deployment.shards;
  }

  private isHome(account: string): boolean {
    return this.shard.has(account) || this.deployment.homeOf(account) === this.opened.partition;
  }
}
