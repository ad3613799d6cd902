import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServers, type Servers } from '@meterline/servers';
import { Stack, type Environment } from '@meterline/tests';
import { Redis } from 'ioredis';
import type { Options } from '../options.ts';
import type { Format } from '../workloads/workload.ts';
import { compileJava } from './java.ts';
import { keysOf } from './redis.ts';
import { until } from './timing.ts';

export const note = (message: string) => void process.stderr.write(`${message}\n`);
export const uniqueName = () => `bench-${randomBytes(4).toString('hex')}`;

export const WALL_CLOCK = { METERLINE_CLOCK: 'wall' };

/** What the measures of one sitting share. Each part starts when it is first needed. */
export class Lab {
  readonly folder = mkdtempSync(join(tmpdir(), 'meterline-bench-'));
  private readonly stacks: Stack[] = [];
  private started: Promise<Servers & { redis: Redis }> | undefined;
  private compiled: ReturnType<typeof compileJava> | undefined;

  constructor(readonly options: Options) {
    process.on('exit', () => {
      for (const { services } of this.stacks) for (const { child } of services) child.kill('SIGKILL');
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  servers() {
    return (this.started ??= startServers({ jvm: 'benchmark', registry: this.options.formats.includes('avro') }).then(
      (servers) => ({ ...servers, redis: new Redis(servers.redisUrl) }),
    ));
  }

  java() {
    return (this.compiled ??= compileJava(this.folder));
  }

  async openStack(format: Format = 'json', more: Environment = {}): Promise<Stack> {
    const { METERLINE_SCHEMA_REGISTRY_URL, ...env } = (await this.servers()).env;
    const own = { METERLINE_NAMESPACE: uniqueName(), METERLINE_SECRET: randomBytes(32).toString('hex') };
    const registry = format === 'avro' ? { METERLINE_SCHEMA_REGISTRY_URL } : {};
    const stack = await Stack.open({ ...env, ...own, ...registry, ...more }, this.options.shards);
    this.stacks.push(stack);
    return stack;
  }

  /** Stops its services, and removes its topics and keys. */
  async closeStack(stack: Stack): Promise<void> {
    const { kafka, topics, settings } = stack.deployment;
    await Promise.all(stack.services.map((service) => service.stop('SIGKILL')));
    await kafka.deleteTopics(Object.values(topics));
    await stack.close();
    await this.clearRedis(settings.namespace);
  }

  async withStack<T>(use: (stack: Stack) => Promise<T>, env?: Environment): Promise<T> {
    const stack = await this.openStack('json', env);
    return use(stack).finally(() => this.closeStack(stack));
  }

  /** Only a Redis that the benchmark started itself is flushed, which is much quicker for millions of keys. */
  async clearRedis(prefix: string): Promise<void> {
    const { redis } = await this.servers();
    if (process.env.METERLINE_REDIS_URL) for await (const keys of keysOf(redis, prefix)) await redis.del(keys);
    else await redis.flushall();
    await until('Redis to rest', async () => (await redis.info('persistence')).includes('aof_rewrite_in_progress:0'));
  }

  async close(): Promise<void> {
    const servers = await this.started?.catch(() => undefined);
    servers?.redis.disconnect();
    await servers?.stop();
  }
}
