import type { Contender } from './contender.ts';
import { kafkaStreams } from './kafka-streams.ts';
import { meterline } from './meterline.ts';
import type { ContenderName } from './names.ts';
import { ceiling, perEventRedis } from './node-rivals.ts';

export const contenders: Record<ContenderName, Contender> = {
  meterline,
  'ceiling-reader': ceiling('ceiling-reader'),
  'ceiling-kafkajs': ceiling('ceiling-kafkajs'),
  'kafka-streams': kafkaStreams(true),
  'kafka-streams-no-dedup': kafkaStreams(false),
  'per-event-redis': perEventRedis,
};
