// A namespace's usage topic as one sequence, in which every event keeps the clock and configuration that it met.
import { withSchemaIds } from '@meterline/avro';
import {
  CONTROL_HEADER,
  readControl,
  type Control,
  type Deployment,
  type PartitionBacklog,
} from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';
import { decodeRecord, isSigned } from '../decode.ts';
import { appendTimeMs, forwardedFrom, isRepeat, type Forwarded } from '../forwarding.ts';

/** How far a shard has come. Each number only rises, and shards are merged in the order of all four. */
export interface Stage {
  clock: number;
  /** Manual ticks that left the clock where it was. They still settle late usage. */
  repeats: number;
  /** The mode starts as manual, so it is the wall clock while this is odd. */
  modeChanges: number;
  version: number;
}

export type Entry = { stage: Stage; timeMs: number } & (
  { control: Control } | { record: LogRecord; account: string; isSigned: boolean }
);

export const compareStages = (a: Stage, b: Stage) =>
  a.clock - b.clock || a.repeats - b.repeats || a.modeChanges - b.modeChanges || a.version - b.version;

export const FIRST_STAGE: Stage = { clock: 0, repeats: 0, modeChanges: 0, version: 0 };

/** Follows a shard's control records as its worker does. */
class Follower {
  stage = FIRST_STAGE;
  private live = false;
  private announcedAtMs = 0;

  /** Returns whether the stage moved. */
  follow(control: Control, timeMs: number): boolean {
    const stage = { ...this.stage };
    const setMode = (mode: string) =>
      (stage.modeChanges += Number((mode === 'wall') !== (stage.modeChanges % 2 === 1)));
    const announce = (mode: string, sentAtMs: number) => {
      if (sentAtMs > this.announcedAtMs) setMode(mode);
      this.announcedAtMs = Math.max(this.announcedAtMs, sentAtMs);
    };
    if (control.type === 'config' && control.part === control.parts - 1) {
      stage.version = Math.max(stage.version, control.version);
    } else if (control.type === 'wall-tick') {
      this.live = true;
      setMode('wall');
      stage.clock = Math.max(stage.clock, Math.min(Math.floor(timeMs / 1000), control.upTo));
    } else if (control.type === 'clock' && !this.live) announce(control.mode, control.sentAtMs);
    else if (control.type === 'manual-tick' && !this.live) {
      announce('manual', control.sentAtMs);
      stage.repeats = control.to > stage.clock ? 0 : stage.repeats + 1;
      stage.clock = Math.max(stage.clock, control.to);
    }
    const moved = compareStages(stage, this.stage) > 0;
    this.stage = stage;
    return moved;
  }
}

/** What took effect in one partition, and the strays that have not left it yet. Unusable records stay behind. */
async function* readPartition(
  deployment: Deployment,
  backlog: PartitionBacklog,
  onRead: (records: number) => void,
): AsyncGenerator<Entry, undefined> {
  const { kafka, topics, signer, avro } = deployment;
  const { partition, published, end } = backlog;
  const follower = new Follower();
  const forwarded: Forwarded = {};
  const toEntry = (record: LogRecord): Entry | undefined => {
    signer.checkSecretIsKnown(record);
    const source = forwardedFrom(deployment, record);
    const timeMs = source?.timeMs ?? appendTimeMs(deployment, record);
    if (record.headers?.[CONTROL_HEADER]) {
      const control = readControl(signer, topics.usage, partition, record);
      return control && follower.follow(control, timeMs) ? { stage: follower.stage, timeMs, control } : undefined;
    }
    const event = decodeRecord(record, avro);
    if (!event || event.kind === 'rejected') return undefined;
    const { account } = event;
    if (deployment.homeOf(account) !== partition && record.offset < published) return undefined;
    if (source && deployment.homeOf(account) === partition && isRepeat(forwarded, source, record)) return undefined;
    const signed = isSigned(deployment, record, account);
    if (event.kind === 'payment' && !signed) return undefined;
    return { stage: follower.stage, timeMs, record, account, isSigned: signed };
  };
  for await (const fetched of kafka.readRange(topics.usage, partition, 0, end)) {
    const records = withSchemaIds(fetched);
    await avro?.prepare(records);
    for (const record of records) {
      const entry = toEntry(record);
      if (entry) yield entry;
    }
    onRead(records.length);
  }
}

export async function* readHistory(
  deployment: Deployment,
  backlog: readonly PartitionBacklog[],
  onRead: (records: number) => void,
): AsyncGenerator<Entry> {
  const lanes: { entries: AsyncGenerator<Entry, undefined>; next: Entry }[] = [];
  for (const partition of backlog.slice(0, deployment.shards)) {
    const entries = readPartition(deployment, partition, onRead);
    const { value } = await entries.next();
    if (value) lanes.push({ entries, next: value });
  }
  while (lanes.length) {
    const lane = lanes.reduce((least, one) => (compareStages(one.next.stage, least.next.stage) < 0 ? one : least));
    const { stage } = lane.next;
    let entry: Entry | undefined = lane.next;
    for (; entry && compareStages(entry.stage, stage) === 0; entry = (await lane.entries.next()).value) yield entry;
    if (entry) lane.next = entry;
    else lanes.splice(lanes.indexOf(lane), 1);
  }
  // Added partitions have no clock: their strays would have arrived after everything else.
  for (const partition of backlog.slice(deployment.shards)) yield* readPartition(deployment, partition, onRead);
}
