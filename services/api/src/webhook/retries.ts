// Sends the events that were set aside again. The API's processes share the partitions, so that one tries each.
import { setTimeout as sleep } from 'node:timers/promises';
import type { OutputEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { asError, withJitter } from '@meterline/deployment/client';
import type { GroupMember } from '@meterline/kafka';
import type { Failure } from './post.ts';
import type { ReceiverHealth } from './receiver-health.ts';
import { firstOf, retryGroupOf, type Queue, type Refusal, type SetAsidePartition } from './set-aside-log.ts';

const LOOK_EVERY_MS = 1000;
const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 3_600_000;

/** `earlier` counts the event's failures since it was set aside. */
export function refusalOf({ reason, retryAfterMs }: Failure, earlier: number): Refusal {
  const waitMs = withJitter(Math.min(FIRST_WAIT_MS * 2 ** earlier, LONGEST_WAIT_MS));
  return { reason, retryAtMs: Math.round(Date.now() + retryAfterMs + waitMs) };
}

export interface RetryContext {
  deployment: Deployment;
  partitions: readonly SetAsidePartition[];
  /** Events of other types wait until the webhook asks for them again. */
  types: readonly string[];
  health: ReceiverHealth;
  attempt(event: OutputEvent): Promise<Failure | undefined>;
}

export class Retries {
  private owned: SetAsidePartition[] = [];
  private readonly committed = new Map<number, number>();
  private readonly member: GroupMember;
  private readonly stopping = new AbortController();
  private readonly running: Promise<void>;

  constructor(private readonly context: RetryContext) {
    const { deployment, partitions } = context;
    this.member = deployment.kafka.joinGroup({
      groupId: retryGroupOf(deployment),
      topic: deployment.topics.webhook,
      sessionTimeoutMs: deployment.settings.sessionTimeoutMs,
      onAssigned: (numbers) => void (this.owned = partitions.filter(({ partition }) => numbers.includes(partition))),
    });
    this.running = this.run();
  }

  /** Those that this process tries. */
  get queues(): Queue[] {
    return this.owned.flatMap(({ queues }) => queues).filter(({ type }) => this.context.types.includes(type));
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.running;
    await this.member.leave();
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    const report = (error: unknown) =>
      this.context.deployment.log.warn({ reason: asError(error).message }, 'events that were set aside cannot be sent');
    while (!signal.aborted) {
      await Promise.all(this.owned.map((partition) => this.sendDue(partition).catch(report)));
      await sleep(LOOK_EVERY_MS, undefined, { signal }).catch(() => undefined);
    }
  }

  private async sendDue(partition: SetAsidePartition): Promise<void> {
    await partition.catchUp();
    for (const queue of partition.queues) {
      if (!this.context.types.includes(queue.type)) continue;
      const failure = await this.drain(partition, queue);
      if (failure?.isOutage) break;
    }
    const { partition: number, oldestOffset } = partition;
    if (this.committed.get(number) !== oldestOffset) this.member.commit(number, oldestOffset);
    this.committed.set(number, oldestOffset);
  }

  private async drain(partition: SetAsidePartition, queue: Queue): Promise<Failure | undefined> {
    const { deployment, health, attempt } = this.context;
    const maySend = () => !this.stopping.signal.aborted && this.owned.includes(partition) && health.pauseMs === 0;
    for (let first = firstOf(queue); first && queue.retryAtMs <= Date.now() && maySend(); first = firstOf(queue)) {
      const event = await partition.read(first);
      const failure = await attempt(event);
      await partition.noteAttempt(event, failure && refusalOf(failure, queue.failures));
      if (!failure) continue;
      deployment.log.warn({ id: event.id, reason: failure.reason }, 'an event that was set aside failed again');
      return failure;
    }
    return undefined;
  }
}
