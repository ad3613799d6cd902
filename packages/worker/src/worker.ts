import { inputOf, type Deployment } from '@meterline/deployment';
import type { GroupMember } from '@meterline/kafka';
import type { Role } from '@meterline/store';
import { Gauge, Histogram, type Registry } from 'prom-client';
import { PartitionOwner } from './partition-owner.ts';
import type { Committed } from './partition-run.ts';
import type { OpenProcessor } from './processor.ts';

const REPORT_EVERY_RECORDS = 20;

export const groupOf = ({ settings }: Deployment, role: Role) => `${settings.namespace}.${role}`;

export interface Service {
  /** What keeps it from doing its job now. */
  problems(): string[];
  stop(): Promise<void>;
}

/** One member of a worker's consumer group: it runs whichever partitions Kafka assigns to it. */
export class Worker implements Service {
  private readonly owners = new Map<number, PartitionOwner>();
  /** A partition that comes back waits for its last owner here to stop. */
  private readonly stopping = new Map<number, Promise<void>>();
  private readonly member: GroupMember;
  private readonly commitSeconds: Histogram;
  private state: 'joining' | 'joined' | 'stopped' = 'joining';

  constructor(
    private readonly deployment: Deployment,
    private readonly role: Role,
    private readonly open: OpenProcessor,
    metrics: Registry,
  ) {
    const registers = [metrics];
    this.commitSeconds = new Histogram({
      name: 'meterline_commit_duration_seconds',
      help: 'How long the atomic Redis commit of a batch takes.',
      labelNames: ['worker'],
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
      registers,
    });
    const owned: Gauge = new Gauge({
      name: 'meterline_owned_partitions',
      help: 'The partitions assigned to this process.',
      labelNames: ['worker'],
      collect: () => owned.set({ worker: role }, this.owners.size),
      registers,
    });
    this.member = deployment.kafka.joinGroup({
      groupId: groupOf(deployment, role),
      topic: inputOf(deployment, role),
      name: deployment.settings.workerName,
      sessionTimeoutMs: deployment.settings.sessionTimeoutMs,
      onAssigned: (partitions) => this.assign(partitions),
    });
  }

  /** The partitions that it owns, but for those that have stopped with an alarm. */
  get partitions(): number[] {
    return [...this.owners].flatMap(([partition, { halted }]) => (halted ? [] : [partition]));
  }

  problems(): string[] {
    if (this.state !== 'joined') return ['not in the consumer group'];
    return [...this.owners].flatMap(([partition, { trouble }]) =>
      trouble ? [`partition ${partition}: ${trouble}`] : [],
    );
  }

  /** Finishes publishing, and hands the partitions to the rest of the group. */
  async stop(): Promise<void> {
    this.assign([]);
    this.state = 'stopped';
    await Promise.all(this.stopping.values());
    await this.member.leave();
  }

  /** The group's offsets serve lag tools alone, and on the wall clock each tick would cost another record. */
  private reporter(partition: number): (offset: number) => void {
    const leeway = this.deployment.settings.clock === 'wall' ? REPORT_EVERY_RECORDS : 1;
    let reported = -Infinity;
    return (offset) => {
      if (Math.abs(offset - reported) >= leeway) this.member.commit(partition, (reported = offset));
    };
  }

  private assign(partitions: readonly number[]): void {
    if (this.state === 'stopped') return;
    const { deployment, role } = this;
    this.state = 'joined';
    deployment.log.info({ partitions }, 'assigned');
    for (const [partition, owner] of this.owners) {
      if (partitions.includes(partition)) continue;
      this.owners.delete(partition);
      this.stopping.set(partition, owner.stop());
    }
    for (const partition of partitions) {
      // Only the usage topic can have records beyond the shards.
      if (this.owners.has(partition) || (role !== 'windowing' && partition >= deployment.shards)) continue;
      const report = this.reporter(partition);
      const committed = ({ offset, seconds }: Committed) => {
        report(offset);
        this.commitSeconds.observe({ worker: role }, seconds);
      };
      const context = { deployment, role, partition, committed, log: deployment.log.child({ partition }) };
      this.owners.set(partition, new PartitionOwner(context, this.open, this.stopping.get(partition)));
    }
  }
}
