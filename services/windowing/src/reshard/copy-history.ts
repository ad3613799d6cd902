import {
  ConfigCopier,
  SIGNATURE_HEADER,
  controlMessage,
  paymentScope,
  readBacklog,
  type Control,
  type Deployment,
  type PartitionBacklog,
} from '@meterline/deployment';
import type { OutgoingMessage } from '@meterline/kafka';
import { SettingsError } from '@meterline/runtime';
import { toOutgoing } from '@meterline/store';
import { copiedHeaders } from '../forwarding.ts';
import { FIRST_STAGE, compareStages, readHistory, type Entry } from './history.ts';

export const SEND_AT_MESSAGES = 5000;

/** Writes a history into the new namespace, signed for it, with each record's first append time. */
class HistoryWriter {
  events = 0;
  private written = FIRST_STAGE;
  private messages: OutgoingMessage[] = [];
  private readonly configs: ConfigCopier;

  constructor(
    from: Deployment,
    private readonly to: Deployment,
  ) {
    this.configs = new ConfigCopier(from, to);
  }

  async write(entry: Entry): Promise<void> {
    const { stage, timeMs } = entry;
    if ('record' in entry) this.addEvent(entry);
    else if (entry.control.type === 'config') this.addControls(await this.configs.upTo(entry.control.version), timeMs);
    // Of the old shards' copies of a tick, the first in the history stands for all. Their versions differ.
    else if (compareStages({ ...stage, version: 0 }, this.written) > 0) {
      this.written = { ...stage, version: 0 };
      this.addControls(() => [entry.control], timeMs);
    }
    if (this.messages.length >= SEND_AT_MESSAGES) await this.to.producer.send(this.messages.splice(0));
  }

  /** A version that touched no shard, or never reached one, comes last. */
  async finish(): Promise<void> {
    this.addControls(await this.configs.upTo(Infinity), Date.now());
    await this.to.producer.send(this.messages.splice(0));
  }

  private addEvent({ record, account, isSigned, timeMs }: Extract<Entry, { record: unknown }>): void {
    const { to } = this;
    const value = record.value ?? Buffer.alloc(0);
    const signature = isSigned && { [SIGNATURE_HEADER]: Buffer.from(to.signer.sign(paymentScope(account), value)) };
    const headers = copiedHeaders(to, { value, headers: signature || record.headers }, timeMs);
    this.messages.push(
      toOutgoing({ topic: to.topics.usage, partition: to.homeOf(account), key: account, value, headers }),
    );
    this.events++;
  }

  private addControls(controls: (shard: number) => Control[], timeMs: number): void {
    const { to } = this;
    for (const shard of to.shardNumbers) {
      for (const one of controls(shard)) {
        const message = controlMessage(to.signer, to.topics.usage, shard, one);
        const note = copiedHeaders(to, { value: Buffer.from(message.value ?? ''), headers: undefined }, timeMs);
        this.messages.push({ ...message, headers: { ...message.headers, ...note } });
      }
    }
  }
}

function checkComplete(backlog: readonly PartitionBacklog[], copied: number): void {
  const counted = backlog.reduce((sum, { figures }) => sum + (figures.accepted ?? 0) + (figures.duplicate ?? 0), 0);
  if (copied >= counted) return;
  throw new SettingsError(
    `the workers counted ${counted} events, but only ${copied} can be read here: set the schema registry and METERLINE_OLD_SECRETS as they had them`,
  );
}

/** Copies the whole log, for the new workers to replay. Gives the number of events. */
export async function copyHistory(
  from: Deployment,
  to: Deployment,
  onProgress?: (done: number, of: number) => void,
): Promise<number> {
  const backlog = await readBacklog(from, 'windowing');
  const total = backlog.reduce((sum, { end }) => sum + end, 0);
  const writer = new HistoryWriter(from, to);
  let read = 0;
  for await (const entry of readHistory(from, backlog, (count) => onProgress?.((read += count), total)))
    await writer.write(entry);
  await writer.finish();
  checkComplete(backlog, writer.events);
  return writer.events;
}
