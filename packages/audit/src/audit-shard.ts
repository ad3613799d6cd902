import { BillingShard } from '@meterline/billing';
import { readFrame, type Deployment } from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';
import { MemoryStore } from '@meterline/state';
import type { Role } from '@meterline/store';
import { decodeFeedMessage } from '@meterline/terms';
import { WindowingProcessor } from '@meterline/windowing';
import { Comparison } from './comparison.ts';
import { IssuedInvoices, type Difference } from './invoices.ts';
import { accountOf } from './meaning.ts';
import { takeSnapshot, type Snapshot } from './snapshot.ts';

export interface ShardAudit {
  /** The usage offset up to which Redis was compared, and the end of the log. */
  position: number;
  end: number;
  documents: number;
  invoices: number;
  differences: Difference[];
}

/** Month-close's engine, fed by the replay's own feed. It is told of no issued invoice, so it works each out anew. */
class BillingReplay {
  readonly comparison: Comparison;
  private partial = '';
  private sequence = 0;

  constructor(
    private readonly shard: BillingShard,
    memory: MemoryStore,
    private readonly snapshot: Snapshot,
    private readonly issued: IssuedInvoices,
  ) {
    // Until its first frame, month-close may not have committed even its empty state.
    this.comparison = new Comparison(snapshot, memory, () =>
      this.sequence || snapshot.sightings.length ? shard.drain() : [],
    );
  }

  async take(value: Buffer): Promise<void> {
    const { shard, comparison } = this;
    const frame = readFrame(value);
    if (!frame) return;
    await comparison.reach(frame.sequence);
    this.sequence = frame.sequence;
    const text = this.partial + frame.text;
    this.partial = frame.more ? text : '';
    if (!frame.more) for await (const _step of shard.handle(decodeFeedMessage(text))) await comparison.step();
    comparison.endRecord();
    for (const event of shard.takeEvents()) {
      if (event.type === 'invoice.issued') this.issued.match(event, frame.sequence < this.snapshot.first);
    }
  }
}

class WindowingReplay {
  readonly comparison: Comparison;
  private frames: Buffer[] = [];
  private started: boolean;

  constructor(
    private readonly processor: WindowingProcessor,
    memory: MemoryStore,
    snapshot: Snapshot,
    feedTopic: string,
    private readonly billing: BillingReplay,
  ) {
    this.started = snapshot.sightings.some(({ key }) => key === 'shard');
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
    for (const frame of this.frames.splice(0)) await this.billing.take(frame);
    this.billing.comparison.store();
  }
}

async function logEnd({ kafka, topics }: Deployment, shard: number, position: number): Promise<number> {
  for (const topic of [topics.usage, topics.invoices]) {
    const { start = 0 } = (await kafka.offsets(topic))[shard] ?? {};
    if (start > 0) throw new Error(`Kafka no longer has ${topic} before offset ${start}, so it cannot be replayed`);
  }
  const end = await kafka.endOffset(topics.usage, shard);
  if (end >= position) return end;
  throw new Error(`Kafka no longer has ${topics.usage} from offset ${end} to ${position}, which Redis has counted`);
}

const differencesOf = (shard: number, role: Role, { mismatches }: Comparison): Difference[] =>
  mismatches.map((mismatch) => ({
    shard,
    account: accountOf(mismatch) ?? null,
    where: `Redis, ${role}: ${mismatch.key} ${mismatch.field}`.trimEnd(),
    detail: mismatch.detail,
  }));

/** Replays one shard's usage in memory, and compares it with Redis and the issued invoices. It writes nothing. */
export async function auditShard(
  deployment: Deployment,
  shard: number,
  onProgress: (offset: number, position: number) => void,
): Promise<ShardAudit> {
  const { kafka, topics } = deployment;
  await logEnd(deployment, shard, 0);
  const billed = await takeSnapshot(deployment.store('month-close', shard), 'month-close');
  const metered = await takeSnapshot(deployment.store('windowing', shard), 'windowing');
  const issued = await IssuedInvoices.read(deployment, shard);
  const end = await logEnd(deployment, shard, metered.last);

  const [books, usage] = [new MemoryStore(), new MemoryStore()];
  const billing = new BillingReplay(await BillingShard.open(books), books, billed, issued);
  const processor = await WindowingProcessor.open(deployment, { partition: shard, store: usage, figures: {} });
  const windowing = new WindowingReplay(processor, usage, metered, topics.feed, billing);
  for await (const records of kafka.readRange(topics.usage, shard, 0, end)) {
    await windowing.take(records);
    onProgress(records.at(-1)?.offset ?? 0, metered.last);
    // Invoices can be ahead of Redis, during a rebuild. The replay then goes on until it has met them.
    if (windowing.comparison.isDone && billing.comparison.isDone && issued.isDone) break;
  }
  await windowing.comparison.finish();
  await billing.comparison.finish();
  return {
    position: metered.last,
    end,
    documents: metered.sightings.length + billed.sightings.length,
    invoices: issued.count,
    differences: [
      ...issued.finish(),
      ...differencesOf(shard, 'month-close', billing.comparison),
      ...differencesOf(shard, 'windowing', windowing.comparison),
    ],
  };
}
