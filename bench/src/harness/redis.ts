import type { Redis } from 'ioredis';

export async function* keysOf(redis: Redis, prefix: string): AsyncGenerator<string[]> {
  for await (const keys of redis.scanStream({ match: `${prefix}:*`, count: 10_000 }) as AsyncIterable<string[]>) {
    if (keys.length > 0) yield keys;
  }
}

/** MEMORY USAGE of a namespace's keys, with nothing left to sampling: all of them, and those that hold count ids. */
export async function redisMemory(redis: Redis, namespace: string): Promise<{ redisBytes: number; idBytes: number }> {
  const sizes = new Map<string, number>();
  for await (const keys of keysOf(redis, namespace)) {
    await Promise.all(keys.map(async (key) => sizes.set(key, (await redis.memory('USAGE', key, 'SAMPLES', 0)) ?? 0)));
  }
  const bytesOf = (pattern: RegExp) => [...sizes].reduce((sum, [key, size]) => sum + (pattern.test(key) ? size : 0), 0);
  return { redisBytes: bytesOf(/./), idBytes: bytesOf(/:windowing:(id-|(new-)?ids\b)/) };
}

export async function redisCpuSeconds(redis: Redis): Promise<number> {
  const figures = (await redis.info('cpu')).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm);
  return [...figures].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}
