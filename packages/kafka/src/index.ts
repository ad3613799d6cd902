// The only package that speaks to Kafka: producing, reading, groups and administration. Records are bytes to it.
export { type PartitionBounds, type TopicSpec } from './admin.ts';
export { type LogRecord } from './batch-decoder.ts';
export { KafkaClient } from './client.ts';
export { CODECS, COMPRESSIONS } from './compression.ts';
export { KafkaError, OffsetOutOfRangeError } from './errors.ts';
export { type GroupMember } from './group.ts';
export { homePartition } from './home-partition.ts';
export { type OutgoingMessage, type Producer, type SendResult } from './producer.ts';
export { type PartitionReader } from './reader.ts';
export { KAFKA_NEEDS, kafkaSettings, kafkaVariables, type KafkaSettings } from './settings.ts';
