// The only module that imports kafkajs. Meterline uses its broker layer (connections, TLS, SASL and the request
// codecs), which patches/kafkajs@2.2.4.patch exports. Its consumer and producer are not used.
import type { Socket } from 'node:net';
import type { Log } from '@meterline/runtime';
import kafkajs from 'kafkajs';

export interface Address {
  host: string;
  port: number;
}

export interface Metadata {
  brokers: (Address & { nodeId: number })[];
  controllerId: number;
  topicMetadata: {
    topic: string;
    topicErrorCode: number;
    partitionMetadata: { partitionId: number; leader: number; leaderEpoch: number; replicas: number[] }[];
  }[];
}

export interface FetchedPartition {
  lastStableOffset: string;
  abortedTransactions: { producerId: string; firstOffset: string }[];
  messages: Buffer | null;
}

export interface JoinedGroup {
  generationId: number;
  leaderId: string;
  memberId: string;
  members: { memberId: string; memberMetadata: Buffer }[];
}

type Topics<Partition> = { topic: string; partitions: Partition[] }[];
type OffsetTopics = Topics<{ partition: number; offset: string }>;
type Member = { groupId: string; memberId: string; groupInstanceId?: string | undefined };

export interface Broker {
  connect(): Promise<void>;
  metadata(topics: string[], options: { keepErrors: true }): Promise<Metadata>;
  fetch(request: {
    raw: true;
    isolationLevel: number;
    maxWaitTime: number;
    maxBytes: number;
    topics: Topics<{ partition: number; currentLeaderEpoch: number; fetchOffset: string; maxBytes: number }>;
  }): Promise<{ responses: { partitions: FetchedPartition[] }[] }>;
  listOffsets(request: {
    isolationLevel: number;
    topics: Topics<{ partition: number; timestamp: number }>;
  }): Promise<{ responses: OffsetTopics }>;
  initProducerId(request: {
    transactionalId: null;
    transactionTimeout: number;
  }): Promise<{ producerId: string; producerEpoch: number }>;
  produce(request: {
    acks: -1;
    timeout: number;
    topicData: Topics<{ partition: number; encodedBatch: Buffer }>;
  }): Promise<{ topics: { topicName: string; partitions: { partition: number; baseOffset: string }[] }[] }>;
  findGroupCoordinator(request: { groupId: string; coordinatorType: 0 }): Promise<{ coordinator: Address }>;
  joinGroup(
    request: Member & {
      sessionTimeout: number;
      rebalanceTimeout: number;
      groupProtocols: { name: string; metadata: Buffer }[];
      onMemberId(memberId: string): void;
    },
  ): Promise<JoinedGroup>;
  syncGroup(
    request: Member & { generationId: number; groupAssignment: { memberId: string; memberAssignment: Buffer }[] },
  ): Promise<{ memberAssignment: Buffer }>;
  heartbeat(request: Member & { groupGenerationId: number }): Promise<unknown>;
  leaveGroup(request: Member): Promise<unknown>;
  offsetCommit(request: Member & { groupGenerationId: number; topics: OffsetTopics }): Promise<unknown>;
  offsetFetch(request: {
    groupId: string;
    topics: Topics<{ partition: number }>;
  }): Promise<{ responses: OffsetTopics }>;
  createTopics(request: { topics: kafkajs.ITopicConfig[]; timeout: number }): Promise<unknown>;
  createPartitions(request: { topicPartitions: kafkajs.ITopicPartitionConfig[]; timeout: number }): Promise<unknown>;
  deleteTopics(request: { topics: string[]; timeout: number }): Promise<unknown>;
  deleteRecords(request: { topics: OffsetTopics }): Promise<unknown>;
  describeConfigs(request: { resources: kafkajs.ResourceConfigQuery[] }): Promise<kafkajs.DescribeConfigResponse>;
}

const patched = kafkajs as unknown as {
  Broker: new (options: object) => Broker;
  ConnectionPool: new (options: object) => object;
  createErrorFromCode(code: number): Error;
};

export const { AssignerProtocol, ConfigResourceTypes } = kafkajs;
export const { createErrorFromCode } = patched;
export const READ_COMMITTED = 1;

/** The protocol's name for an error that a broker answered with, such as `REBALANCE_IN_PROGRESS`. */
export function errorType(error: unknown): string | undefined {
  return error instanceof kafkajs.KafkaJSProtocolError ? error.type : undefined;
}

export function isRetriable(error: unknown): boolean {
  // A broker closes a connection that logs in twice within a second, as one with a token about to expire does.
  return error instanceof kafkajs.KafkaJSError && (error.retriable || errorType(error) === 'ILLEGAL_SASL_STATE');
}

/** Lifts the broker's error out of the wrappers that kafkajs puts around failures of single topics and partitions. */
export function unwrapError(error: unknown): unknown {
  if (error instanceof kafkajs.KafkaJSAggregateError) return error.errors[0];
  if (error instanceof kafkajs.KafkaJSDeleteTopicRecordsError) {
    return (error as unknown as { partitions: { error: Error }[] }).partitions[0]?.error;
  }
  return error;
}

/** Every failure also reaches a caller, who reports it. kafkajs's debug lines hold SASL exchanges and are dropped. */
function quietLogger(log: Log): object {
  const note = (message: unknown, extra?: { broker?: string; error?: string }): void =>
    log.debug({ broker: extra?.broker, reason: extra?.error }, `kafkajs: ${String(message)}`);
  const logger = { debug: () => undefined, info: note, warn: note, error: note, namespace: (): object => logger };
  return logger;
}

/** A broker on a single socket, which `openSocket` makes when it is first needed. */
export function createBroker(
  address: Address,
  sasl: object | undefined,
  log: Log,
  openSocket: (onConnect: () => void) => Socket,
): Broker {
  const logger = quietLogger(log);
  const connectionPool = new patched.ConnectionPool({
    host: address.host,
    port: address.port,
    sasl,
    logger,
    poolSize: 1,
    clientId: 'meterline',
    connectionTimeout: 10_000,
    requestTimeout: 30_000,
    socketFactory: ({ onConnect }: { onConnect: () => void }) => openSocket(onConnect),
  });
  return new patched.Broker({ connectionPool, logger, allowAutoTopicCreation: false });
}
