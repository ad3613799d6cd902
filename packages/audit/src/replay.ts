// Both workers' engines over memory, held against snapshots of Redis as they pass the snapshots' positions.
import type { BillingShard } from '@meterline/engine';
import { isMarkerText, readFrame } from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';
import type { MemoryStore } from '@meterline/state';
import { decodeFeedMessage, type FeedMessage } from '@meterline/terms';
import type { WindowingProcessor } from '@meterline/windowing';
import type { ChangedPeriods } from './changed-periods.ts';
import { Comparison, DOCUMENTS_HELD } from './comparison.ts';
import type { IssuedDocuments } from './issued.ts';
import type { Snapshot } from './snapshot.ts';

/** Takes each frame of the replay's feed, with the message that it completes, if any. */
export type FeedReader = (sequence: number, message: FeedMessage | undefined) => Promise<void>;

/** Month-close's engine, fed by the replay's own feed. It works out anew each document that it does not start with. */
export class BillingReplay {
  readonly comparison: Comparison;
  private sequence = 0;

  constructor(
    readonly shard: BillingShard,
    memory: MemoryStore,
    private readonly snapshot: Snapshot | undefined,
    private readonly issued: IssuedDocuments,
    readonly changes: ChangedPeriods,
  ) {
    // Until its first frame, month-close may not have committed even its empty state.
    this.comparison = new Comparison(snapshot, memory, () =>
      this.sequence || snapshot?.sightings.length ? shard.drain() : [],
    );
  }

  async take(sequence: number, message: FeedMessage | undefined): Promise<void> {
    const { shard, comparison } = this;
    await comparison.reach(sequence);
    this.sequence = sequence;
    if (message) {
      await this.changes.around(message, async () => {
        for await (const _step of shard.handle(message)) await comparison.step();
      });
    }
    comparison.endRecord();
    for (const event of shard.takeEvents()) {
      if (event.type === 'invoice.issued' || event.type === 'credit_note.issued')
        this.issued.match(event, sequence < (this.snapshot?.first ?? 0));
    }
    if (shard.workspace.size > DOCUMENTS_HELD) comparison.store();
  }
}

export class WindowingReplay {
  readonly comparison: Comparison;
  private frames: Buffer[] = [];
  private partial = '';
  private started: boolean;

  constructor(
    private readonly processor: WindowingProcessor,
    memory: MemoryStore,
    snapshot: Snapshot | undefined,
    feedTopic: string,
    private readonly onFrame: FeedReader,
  ) {
    this.started = snapshot?.sightings.some(({ key }) => key === 'shard') ?? false;
    this.comparison = new Comparison(snapshot, memory, () => {
      if (!this.started) return [];
      const { writes, messages } = processor.drain();
      for (const { topic, value } of messages) if (topic === feedTopic) this.frames.push(value);
      return writes;
    });
  }

  /** A record at a position of the snapshot is handled on its own. */
  async take(records: readonly LogRecord[]): Promise<void> {
    const { comparison } = this;
    for (let from = 0, first = records[0]; first; first = records[from]) {
      const atStop = comparison.nextStop <= first.offset;
      await comparison.reach(first.offset);
      let to = from + 1;
      while (!atStop && (records[to]?.offset ?? Infinity) < comparison.nextStop) to++;
      await this.run(records.slice(from, (from = to)));
    }
    await this.flush();
  }

  private async run(records: readonly LogRecord[]): Promise<void> {
    this.started = true;
    for await (const _offset of this.processor.process(records)) {
      await this.comparison.step();
      if (this.processor.isFull) await this.flush();
    }
    this.comparison.endRecord();
  }

  private async flush(): Promise<void> {
    this.comparison.store();
    for (const { sequence, more, text } of this.frames.splice(0).flatMap((value) => readFrame(value) ?? [])) {
      const whole = this.partial + text;
      this.partial = more ? whole : '';
      await this.onFrame(sequence, more || isMarkerText(whole) ? undefined : decodeFeedMessage(whole));
    }
  }
}
