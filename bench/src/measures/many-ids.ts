// Counts with random ids into one shard: the windowing engine and its commits, against a Redis of their own. Kafka is
// left out. Its share of a count's cost does not grow, so it would only bring the ratios nearer to 1.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { decodeEvent, readConfig } from '@meterline/contracts';
import { MeteringShard } from '@meterline/metering';
import { startRedis } from '@meterline/servers';
import { Lease, PartitionStore } from '@meterline/store';
import { Redis } from 'ioredis';
import { note } from '../harness/lab.ts';
import { redisCpuSeconds, redisMemory } from '../harness/redis.ts';
import type { Figures } from '../results.ts';
import { countId, toJson } from '../workloads/events.ts';
import { BASE_CONFIG, isoTime } from '../workloads/workload.ts';

const MILLION = 1_000_000;
const WARM_UP_COUNTS = 300_000;
const ACCOUNTS = 100;
const COUNTS_PER_SECOND = 100_000;
const START = Date.UTC(2026, 0, 5) / 1000;
/** As the worker's. */
const RUN_LENGTH = 500;
const COUNTS_PER_COMMIT = 20_000;

function countsFrom(first: number): string[] {
  const second = Math.floor(first / COUNTS_PER_SECOND);
  const [time, data] = [isoTime(START + second), { resource: 'api', sku: 'calls', quantity: '1' }];
  return Array.from({ length: RUN_LENGTH }, (_, offset) => {
    const [id, subject] = [countId(first + offset, second), `account-${offset % ACCOUNTS}`];
    return toJson({ specversion: '1.0', id, source: 'bench', type: 'usage.count', subject, time, data });
  });
}

function ownCpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function heldBytes(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // Buffers that one collection finds dead are only counted as free after the next.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

async function trafficBytes(redis: Redis): Promise<number> {
  const figures = (await redis.info('stats')).matchAll(/^total_net_(?:in|out)put_bytes:(\d+)/gm);
  return [...figures].reduce((sum, [, bytes]) => sum + Number(bytes), 0);
}

class Shard {
  largestCommitBytes = 0;

  private constructor(
    readonly engine: MeteringShard,
    private readonly lease: Lease,
  ) {}

  static async open(redis: Redis, namespace: string): Promise<Shard> {
    const store = new PartitionStore(redis, namespace, 'windowing', 0);
    const shard = new Shard(await MeteringShard.open(store), await Lease.claim(store));
    const { accounts, ...catalog } = readConfig(BASE_CONFIG);
    for await (const _step of shard.engine.configure({ version: 1, catalog, accounts: [] }));
    return shard;
  }

  /** Returns the CPU seconds that this process took, less those for making the events. */
  async count(from: number, to: number): Promise<number> {
    const { engine } = this;
    let seconds = 0;
    for (let first = from; first < to; first += RUN_LENGTH) {
      const texts = countsFrom(first).map((text) => Buffer.from(text));
      seconds -= ownCpuSeconds();
      const events = texts.map((text) => decodeEvent(text));
      await engine.accept({ events, appendTimes: [], reject: (_index, rejection) => fail(rejection) });
      for await (const _step of engine.upkeep()) await this.commit();
      if ((first + RUN_LENGTH) % COUNTS_PER_COMMIT === 0) await this.commit();
      seconds += ownCpuSeconds();
    }
    return seconds;
  }

  private async commit(): Promise<void> {
    this.engine.takeOutputs();
    const writes = this.engine.drain();
    const bytes = writes.reduce((sum, { value }) => sum + (value?.length ?? 0), 0);
    this.largestCommitBytes = Math.max(this.largestCommitBytes, bytes);
    await this.lease.commit({ offset: 0, writes, messages: [], figures: {} });
  }
}

function fail(error: Error): never {
  throw error;
}

/** A new worker must know old ids, and no others. */
async function restart(redis: Redis, counts: number) {
  const [traffic, startMs] = [await trafficBytes(redis), performance.now()];
  const shard = await Shard.open(redis, 'ids');
  const figures = {
    restartSeconds: (performance.now() - startMs) / 1000,
    restartBytes: (await trafficBytes(redis)) - traffic,
  };
  for (let first = 0; first <= counts; first += counts / 10) await shard.count(first, first + RUN_LENGTH);
  const { accepted, duplicate } = shard.engine.counts;
  if (accepted !== RUN_LENGTH || duplicate !== 10 * RUN_LENGTH)
    throw new Error(`a restart took ${accepted} ids for new, and ${duplicate} for repeats`);
  return figures;
}

async function fill(redis: Redis, millions: number): Promise<Figures> {
  const shard = await Shard.open(redis, 'ids');
  const figures: Figures = { millions };
  let firstHeld = 0;
  for (let million = 1; million <= millions; million++) {
    const [traffic, redisCpu] = [await trafficBytes(redis), await redisCpuSeconds(redis)];
    const ownCpu = await shard.count((million - 1) * MILLION, million * MILLION);
    const cpuSeconds = ownCpu + (await redisCpuSeconds(redis)) - redisCpu;
    const bytes = ((await trafficBytes(redis)) - traffic) / MILLION;
    note(`million ${million}: ${cpuSeconds.toFixed(2)} CPU seconds, ${bytes.toFixed(1)} bytes of traffic a count`);
    if (million === 1) firstHeld = heldBytes();
    if (![1, 10, millions].includes(million)) continue;
    figures[`cpuSeconds${million}`] = cpuSeconds;
    figures[`trafficPerCount${million}`] = bytes;
  }
  const workerBytesPerId = (heldBytes() - firstHeld) / ((millions - 1) * MILLION);
  const { accepted } = shard.engine.counts;
  if (accepted !== millions * MILLION)
    throw new Error(`only ${accepted} of ${millions} million ids were taken for new`);
  return { ...figures, workerBytesPerId, largestCommitBytes: shard.largestCommitBytes };
}

/** `millions` is 2 or more. */
export async function measureManyIds(millions: number): Promise<Figures> {
  const server = await startRedis();
  const redis = new Redis(server.url);
  try {
    await (await Shard.open(redis, 'warm-up')).count(0, WARM_UP_COUNTS);
    const figures = await fill(redis, millions);
    const redisBytesPerId = (await redisMemory(redis, 'ids')).idBytes / (millions * MILLION);
    return { ...figures, redisBytesPerId, ...(await restart(redis, millions * MILLION)) };
  } finally {
    redis.disconnect();
    await server.stop();
  }
}
