// The webhook topic: the events that were set aside, and what became of them. Kafka has it, since Redis may be emptied.
import type { OutputEvent, OutputType } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { missingTopicMessage } from '@meterline/deployment/client';

export const GROUP = 'meterline-webhook';

/** Its offsets say where the oldest event that still waits is, so that nothing before it is read again. */
export const retryGroupOf = ({ topics }: Deployment) => `${GROUP}.${topics.webhook}`;

export interface Refusal {
  reason: string;
  retryAtMs: number;
}

interface About {
  /** Empty for a rejected event that names none. */
  account: string;
  type: OutputType;
}

type Entry =
  /** With no refusal, it only waits behind its account's earlier events. */
  | (About & { kind: 'set-aside'; event: OutputEvent; refusal: Refusal | undefined })
  | (About & { kind: 'refused'; id: string; refusal: Refusal })
  | (About & { kind: 'delivered'; id: string })
  | (About & { kind: 'retry' });

export interface WaitingEvent {
  id: string;
  offset: number;
  sinceMs: number;
}

/** One account's waiting events of one type. Only the first is tried. */
export interface Queue extends About {
  /** By id, in order. */
  events: Map<string, WaitingEvent>;
  /** How often the first has failed since it was set aside, and why it last did. */
  failures: number;
  reason: string | undefined;
  retryAtMs: number;
}

export const firstOf = (queue: Queue) => queue.events.values().next().value;

const keyOf = ({ type, account }: About) => `${type} ${account}`;
const aboutOf = ({ type, subject = '' }: OutputEvent): About => ({ type, account: subject });

/** One partition of the topic, as of the last `catchUp`. It keeps the places of the events, and not their bytes. */
export class SetAsidePartition {
  private readonly byKey = new Map<string, Queue>();
  private reading: Promise<void> = Promise.resolve();

  constructor(
    private readonly deployment: Deployment,
    readonly partition: number,
    private position: number,
  ) {}

  get queues(): Queue[] {
    return [...this.byKey.values()];
  }

  /** Every record before it is done with. */
  get oldestOffset(): number {
    return this.queues.reduce((oldest, queue) => Math.min(oldest, firstOf(queue)?.offset ?? oldest), this.position);
  }

  /** Whether events of this one's account and type are waiting. */
  hasQueueFor(event: OutputEvent): boolean {
    return this.byKey.has(keyOf(aboutOf(event)));
  }

  /** Reads what any process has written before this call. */
  catchUp(): Promise<void> {
    return (this.reading = this.reading.catch(() => undefined).then(() => this.readToEnd()));
  }

  setAside(event: OutputEvent, refusal?: Refusal): Promise<void> {
    return this.append([{ kind: 'set-aside', ...aboutOf(event), event, refusal }]);
  }

  /** With no refusal, it was delivered. */
  noteAttempt(event: OutputEvent, refusal: Refusal | undefined): Promise<void> {
    const about = { ...aboutOf(event), id: event.id };
    return this.append([refusal ? { kind: 'refused', ...about, refusal } : { kind: 'delivered', ...about }]);
  }

  requestRetry(queues: readonly Queue[]): Promise<void> {
    return this.append(queues.map(({ account, type }) => ({ kind: 'retry', account, type })));
  }

  async read({ id, offset }: WaitingEvent): Promise<OutputEvent> {
    const { kafka, topics } = this.deployment;
    for await (const [record] of kafka.readRange(topics.webhook, this.partition, offset, offset + 1)) {
      const entry = JSON.parse(String(record?.value)) as Entry;
      if (entry.kind === 'set-aside') return entry.event;
    }
    throw new Error(`${topics.webhook} no longer has ${id}`);
  }

  private async append(entries: readonly Entry[]): Promise<void> {
    const { producer, topics } = this.deployment;
    const place = { topic: topics.webhook, partition: this.partition };
    await producer.send(entries.map((entry) => ({ ...place, key: entry.account, value: JSON.stringify(entry) })));
    await this.catchUp();
  }

  private async readToEnd(): Promise<void> {
    const { kafka, topics } = this.deployment;
    const end = await kafka.endOffset(topics.webhook, this.partition);
    if (end <= this.position) return;
    for await (const records of kafka.readRange(topics.webhook, this.partition, this.position, end)) {
      for (const { value, offset, timeMs } of records) {
        this.apply(JSON.parse(String(value)) as Entry, offset, timeMs);
        this.position = offset + 1;
      }
    }
  }

  private apply(entry: Entry, offset: number, timeMs: number): void {
    const { account, type } = entry;
    const untried = { failures: 0, reason: undefined, retryAtMs: 0 };
    const queue: Queue = this.byKey.get(keyOf(entry)) ?? { account, type, events: new Map(), ...untried };
    const id = entry.kind === 'set-aside' ? entry.event.id : entry.kind === 'retry' ? undefined : entry.id;
    // A process that died before it committed its offset sets the same event aside again.
    if (entry.kind === 'set-aside' && !queue.events.has(entry.event.id))
      queue.events.set(entry.event.id, { id: entry.event.id, offset, sinceMs: timeMs });
    const isFirst = id === firstOf(queue)?.id;
    if (entry.kind === 'retry') queue.retryAtMs = 0;
    else if (entry.kind === 'delivered') {
      queue.events.delete(entry.id);
      if (isFirst) Object.assign(queue, untried);
    } else if (entry.refusal && isFirst) Object.assign(queue, entry.refusal, { failures: queue.failures + 1 });
    if (queue.events.size > 0) this.byKey.set(keyOf(entry), queue);
    else this.byKey.delete(keyOf(entry));
  }
}

/** One for each shard, in their order, and read to its end. */
export async function openSetAside(deployment: Deployment): Promise<SetAsidePartition[]> {
  const { kafka, topics } = deployment;
  if ((await kafka.partitionCount(topics.webhook)) === undefined) throw new Error(missingTopicMessage(topics.webhook));
  const committed = await kafka.groupOffsets(retryGroupOf(deployment), topics.webhook);
  const partitions = (await kafka.offsets(topics.webhook)).map(({ partition, start }) => {
    const done = committed.find((one) => one.partition === partition)?.offset ?? 0;
    return new SetAsidePartition(deployment, partition, Math.max(start, done));
  });
  await Promise.all(partitions.map((partition) => partition.catchUp()));
  return partitions;
}
