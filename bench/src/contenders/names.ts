export const CONTENDERS = [
  'meterline',
  'ceiling-reader',
  'ceiling-kafkajs',
  'kafka-streams',
  'kafka-streams-no-dedup',
  'per-event-redis',
] as const;

export type ContenderName = (typeof CONTENDERS)[number];
