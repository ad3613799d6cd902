export type { PartitionBounds, PartitionOffset, TopicSpec } from './admin.ts';
export type { LogRecord } from './batch-decoder.ts';
export { KafkaClient } from './client.ts';
export { CODECS, type Compression } from './compression.ts';
export { KafkaClosedError, KafkaError, OffsetOutOfRangeError } from './errors.ts';
export type { GroupMember, GroupOptions } from './group.ts';
export { homePartition } from './home-partition.ts';
export type { OutgoingMessage, Producer, ProducerOptions, SendResult } from './producer.ts';
export type { FetchOptions, FetchResult, PartitionReader } from './reader.ts';
