import { Redis, type ChainableCommander } from 'ioredis';
import type { UsageEvent } from '../workloads/events.ts';
import { HOUR_SECONDS } from '../workloads/workload.ts';
import type { Job } from './job.ts';

const REMEMBER_SECONDS = 90 * 24 * HOUR_SECONDS;

async function send(pipeline: ChainableCommander): Promise<unknown[]> {
  return ((await pipeline.exec()) ?? []).map(([error, reply]) => {
    if (error) throw error;
    return reply;
  });
}

/** The usual design: one pipeline of SET NX for a run of events, then one of HINCRBY for those that were new. */
export function redisSums({ name, redisUrl, offsetSeconds }: Job): (events: UsageEvent[]) => Promise<void> {
  const redis = new Redis(redisUrl);
  const instants = new Map<string, number>();
  const seconds = (time: string) => instants.get(time) ?? instants.set(time, Date.parse(time) / 1000).get(time) ?? NaN;
  return async (events) => {
    const claims = redis.pipeline();
    for (const { subject, source, id } of events) {
      claims.set(`${name}:${subject}:${source}:${id}`, '1', 'EX', REMEMBER_SECONDS, 'NX');
    }
    const claimed = await send(claims);
    const sums = redis.pipeline();
    events.forEach(({ subject, time, data }, index) => {
      if (!claimed[index]) return;
      const start = seconds(time);
      const hour = start - ((start + (offsetSeconds[subject] ?? 0)) % HOUR_SECONDS);
      const units = Number(data.quantity) * (data.end ? seconds(data.end) - start : 1);
      sums.hincrby(`${name}:${subject}`, `${data.resource}|${hour}`, units);
    });
    await send(sums);
  };
}
