import type { Redis } from 'ioredis';
import { cpuSeconds, peakRssBytes } from './processes.ts';
import { redisCpuSeconds } from './redis.ts';
import { nowMs, valueAt, warmedUp, type Series } from './timing.ts';

const SAMPLE_EVERY_MS = 100;

/** Follows one run of a contender: its progress, and the CPU time of its processes and of Redis. */
export class Stopwatch {
  private readonly lanes: Series[] = [];
  private readonly cpu: Series = [];
  private readonly redisCpu: Series = [];

  constructor(
    private readonly pids: readonly (number | undefined)[],
    private readonly redis: Redis | undefined,
  ) {}

  /** A lane is a partition or a process. `atMs` is when it had done that many events, by its own word. */
  progress(lane: number, atMs: number, events: number): void {
    const series = (this.lanes[lane] ??= []);
    if (atMs > (series.at(-1)?.atMs ?? 0)) series.push({ atMs, value: events });
  }

  async sample(everyMs = SAMPLE_EVERY_MS): Promise<void> {
    const atMs = nowMs();
    if (atMs - (this.cpu.at(-1)?.atMs ?? 0) < everyMs) return;
    this.cpu.push({ atMs, value: this.pids.reduce<number>((sum, pid) => sum + cpuSeconds(pid), 0) });
    if (this.redis) this.redisCpu.push({ atMs, value: await redisCpuSeconds(this.redis) });
  }

  /** Call it as soon as the results are published, while the processes still live. */
  async stop(allEvents: number, warmUpEvents: number) {
    const endMs = nowMs();
    await this.sample(0);
    const start = warmedUp(this.lanes.filter(Boolean), warmUpEvents);
    const [events, seconds] = [allEvents - start.events, (endMs - start.atMs) / 1000];
    if (events < 1) throw new Error('a contender was done before its warm-up could be told apart: raise --events');
    const used = (series: Series) => valueAt(series, Infinity) - valueAt(series, start.atMs);
    return {
      eventsPerSecond: events / seconds,
      seconds,
      eventsPerCpuSecond: events / (used(this.cpu) + used(this.redisCpu)),
      cpuSeconds: used(this.cpu),
      redisCpuSeconds: used(this.redisCpu),
      peakRssBytes: Math.max(...this.pids.map(peakRssBytes)),
    };
  }
}
