import type { Log } from '@meterline/runtime';
import { assignPartitions } from './assign-partitions.ts';
import type { Cluster } from './cluster.ts';
import { hasType } from './errors.ts';
import { AssignerProtocol, type Broker, type JoinedGroup } from './kafkajs.ts';

export interface GroupOptions {
  groupId: string;
  topic: string;
  sessionTimeoutMs: number;
  /** A member that comes back under its name takes its own place at once. Of two with one name, the older gives it up. */
  name?: string | undefined;
  /** Gets the whole assignment after every join, changed or not. It is not awaited. */
  onAssigned(partitions: number[]): void | Promise<void>;
}

const { MemberAssignment, MemberMetadata } = AssignerProtocol;
const HEARTBEAT_MS = 500;
const PARTITION_CHECK_MS = 3000;
const WARNING_INTERVAL_MS = 15_000;
const LEAVE_TIMEOUT_MS = 3000;
const REJOIN_ERRORS = ['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID', 'FENCED_INSTANCE_ID'];

const encodePartitions = (topic: string, partitions: number[], note = ''): Buffer =>
  MemberAssignment.encode({ version: 0, assignment: { [topic]: partitions }, userData: Buffer.from(note) });

const decodePartitions = (topic: string, bytes: Buffer | null | undefined): number[] =>
  (bytes && MemberAssignment.decode(bytes)?.assignment[topic]) ?? [];

/**
 * A member of a Kafka consumer group that fetches nothing: it learns its partitions, heartbeats and reports offsets.
 * It keeps trying until it leaves. An assignment is advice, not a lock: a stalled member learns late that it lost one.
 */
export class GroupMember {
  readonly #options: GroupOptions;
  readonly #cluster: Cluster;
  readonly #log: Log;
  readonly #running: Promise<void>;
  readonly #uncommitted = new Map<number, number>();
  #leaving: Promise<void> | undefined;
  #name: string | undefined;
  #memberId = '';
  #generationId = -1;
  #partitions: number[] = [];
  #mustJoin = true;
  /** The partition count that the group's leader shared out. */
  #sharedCount: number | undefined;
  #warnedAtMs = -Infinity;

  constructor(cluster: Cluster, log: Log, options: GroupOptions) {
    this.#options = options;
    this.#name = options.name;
    this.#cluster = cluster;
    this.#log = log.child({ groupId: options.groupId });
    this.#running = this.#run();
  }

  /** Notes the next offset to read, for lag tools. It goes to Kafka with the next heartbeat, and cannot fail. */
  commit(partition: number, offset: number): void {
    if (this.#partitions.includes(partition)) this.#uncommitted.set(partition, offset);
  }

  /** Hands the partitions to the other members now. If Kafka does not answer, the session timeout does it later. */
  leave(): Promise<void> {
    return (this.#leaving ??= this.#leave());
  }

  async #run(): Promise<void> {
    const { groupId } = this.#options;
    const cluster = this.#cluster;
    while (!cluster.closed) {
      try {
        const coordinator = await cluster.run(`find the coordinator of ${groupId}`, () => cluster.coordinator(groupId));
        await cluster.run(`stay in group ${groupId}`, () => this.#participate(coordinator), { patienceMs: 0 });
      } catch (error) {
        await this.#recover(error);
      }
    }
  }

  async #recover(error: unknown): Promise<void> {
    if (hasType(error, 'UNKNOWN_MEMBER_ID')) this.#memberId = '';
    if (hasType(error, 'FENCED_INSTANCE_ID')) this.#giveUpName();
    if (REJOIN_ERRORS.some((type) => hasType(error, type))) {
      this.#mustJoin = true;
    } else if (!this.#cluster.closed) {
      this.#warn(error);
      await this.#cluster.pause(HEARTBEAT_MS);
    }
  }

  #giveUpName(): void {
    this.#log.warn({ member: this.#name }, 'another process has taken this name; going on without one');
    [this.#name, this.#memberId, this.#partitions] = [undefined, '', []];
    void this.#announce();
  }

  get #identity() {
    return { groupId: this.#options.groupId, memberId: this.#memberId, groupInstanceId: this.#name };
  }

  #warn(error: unknown): void {
    if (performance.now() - this.#warnedAtMs < WARNING_INTERVAL_MS) return;
    this.#warnedAtMs = performance.now();
    this.#log.warn({ reason: (error as Error).message }, 'a consumer group request failed; trying again');
  }

  async #participate(coordinator: Broker): Promise<void> {
    const { sessionTimeoutMs } = this.#options;
    while (!this.#cluster.closed) {
      if (this.#mustJoin) await this.#join(coordinator);
      // Together, since on a busy event loop each one in turn would put the next heartbeat off by another long step.
      await Promise.all([
        coordinator.heartbeat({ ...this.#identity, groupGenerationId: this.#generationId }),
        this.#flush(coordinator),
        this.#checkPartitions(),
        this.#cluster.pause(Math.min(HEARTBEAT_MS, sessionTimeoutMs / 4)),
      ]);
    }
  }

  /** When the leader joins again, the whole group is rebalanced. One that came back under its name may lead unawares. */
  async #checkPartitions(): Promise<void> {
    const shared = this.#sharedCount;
    if (shared === undefined) return;
    const layout = await this.#cluster.layout(this.#options.topic, PARTITION_CHECK_MS).catch(() => undefined);
    if (layout && layout.length !== shared && shared === this.#sharedCount) this.#mustJoin = true;
  }

  async #join(coordinator: Broker): Promise<void> {
    const { topic, sessionTimeoutMs } = this.#options;
    const userData = encodePartitions(topic, this.#partitions);
    const joined = await coordinator.joinGroup({
      ...this.#identity,
      sessionTimeout: sessionTimeoutMs,
      rebalanceTimeout: sessionTimeoutMs,
      groupProtocols: [
        { name: 'meterline', metadata: MemberMetadata.encode({ version: 0, topics: [topic], userData }) },
      ],
      onMemberId: (memberId) => (this.#memberId = memberId),
    });
    const { memberId, generationId } = joined;
    this.#memberId = memberId;
    this.#sharedCount = undefined;
    const groupAssignment = joined.leaderId === memberId ? await this.#shareOut(joined) : [];
    const { memberAssignment } = await coordinator.syncGroup({ ...this.#identity, generationId, groupAssignment });
    this.#generationId = generationId;
    this.#partitions = decodePartitions(topic, memberAssignment);
    const note = String(MemberAssignment.decode(memberAssignment)?.userData ?? '');
    this.#sharedCount = note ? Number(note) : undefined;
    this.#mustJoin = false;
    for (const partition of this.#uncommitted.keys()) {
      if (!this.#partitions.includes(partition)) this.#uncommitted.delete(partition);
    }
    if (!this.#cluster.closed) void this.#announce();
  }

  async #shareOut({ members }: JoinedGroup): Promise<{ memberId: string; memberAssignment: Buffer }[]> {
    const { topic } = this.#options;
    const held = members.map(
      ({ memberId, memberMetadata }) =>
        [memberId, decodePartitions(topic, MemberMetadata.decode(memberMetadata)?.userData)] as const,
    );
    const count = (await this.#cluster.reports(topic, 0)).layout(topic)?.length ?? 0;
    return [...assignPartitions(new Map(held), count)].map(([memberId, partitions]) => ({
      memberId,
      memberAssignment: encodePartitions(topic, partitions, String(count)),
    }));
  }

  async #announce(): Promise<void> {
    try {
      await this.#options.onAssigned([...this.#partitions]);
    } catch (err) {
      this.#log.error({ err }, 'the assignment could not be taken up');
    }
  }

  async #flush(coordinator: Broker): Promise<void> {
    const { groupId, topic } = this.#options;
    const offsets = [...this.#uncommitted];
    if (offsets.length === 0) return;
    await coordinator.offsetCommit({
      groupId,
      memberId: this.#memberId,
      groupGenerationId: this.#generationId,
      topics: [{ topic, partitions: offsets.map(([partition, offset]) => ({ partition, offset: String(offset) })) }],
    });
    for (const [partition, offset] of offsets) {
      if (this.#uncommitted.get(partition) === offset) this.#uncommitted.delete(partition);
    }
  }

  async #leave(): Promise<void> {
    const { groupId } = this.#options;
    // A pending join blocks its connection, so the goodbye goes over a new one.
    this.#cluster.close();
    await this.#running;
    if (!this.#memberId) return;
    const cluster = this.#cluster.sibling();
    const deadline = setTimeout(() => cluster.close(), LEAVE_TIMEOUT_MS);
    try {
      const coordinator = await cluster.coordinator(groupId);
      await this.#flush(coordinator).catch((err: unknown) => this.#log.debug({ err }, 'last offsets not committed'));
      await coordinator.leaveGroup({ groupId, memberId: this.#memberId });
    } catch (err) {
      this.#log.debug({ err }, 'left the group without telling Kafka');
    } finally {
      clearTimeout(deadline);
      cluster.close();
    }
  }
}
