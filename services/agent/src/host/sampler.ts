import { cpus } from 'node:os';
import type { IntervalUsage } from '@meterline/producer';
import { dateAt } from '@meterline/producer/every-second';
import { Cgroups } from './cgroups.ts';
import { UNIT_BYTES, type AgentConfig } from './config.ts';
import { readProcesses } from './processes.ts';
import type { Owner, Reading } from './reading.ts';

const BILLION = 10n ** 9n;
/** A counter says what happened during a pause, but a level does not: one reading of memory stands for at most this. */
const MAX_MEMORY_GAP_SECONDS = 10;

interface Total extends Owner {
  cpuNanos: bigint;
  memoryBytes: bigint;
}

function billionthsText(billionths: bigint): string {
  return `${billionths / BILLION}.${String(billionths % BILLION).padStart(9, '0')}`.replace(/\.?0*$/, '');
}

/** Turns successive readings of the host into intervals that join up. Its first reading is the baseline. */
export class Sampler {
  readonly #config: AgentConfig;
  readonly #warn: (message: string) => void;
  readonly #cgroups: Cgroups | undefined;
  readonly #cores = BigInt(cpus().length || 1024);
  #counters = new Map<string, bigint>();
  /** By resource, the CPU time that division left over, or that an inner cgroup was read ahead of the outer one. */
  #carries = new Map<string, bigint>();
  #sampledAt: number;

  constructor(config: AgentConfig, second: number, warn: (message: string) => void) {
    this.#config = config;
    this.#warn = warn;
    this.#cgroups = config.cgroups.length > 0 ? new Cgroups(config, warn) : undefined;
    this.#sampledAt = second;
    const readings = this.#read();
    if (!readings.some(({ owner }) => owner)) warn('no cgroup or process matches the configuration yet');
    this.#remember(readings);
  }

  /** The usage from the last sample up to `end`. If it throws, the next sample covers that time too. */
  sample(end: number): IntervalUsage[] {
    const start = this.#sampledAt;
    if (end <= start) return [];
    const readings = this.#read();
    const totals = this.#totals(readings, BigInt(end - start));
    this.#remember(readings);
    this.#sampledAt = end;
    const paused = end - start > MAX_MEMORY_GAP_SECONDS;
    if (paused)
      this.#warn(`memory was not read for ${end - start} s before ${dateAt(end).toISOString()}, and is not billed`);
    return this.#intervals(totals, start, paused ? end - 1 : start, end);
  }

  #read(): Reading[] {
    const { procRoot, processes } = this.#config;
    const cgroups = this.#cgroups?.read() ?? [];
    return processes.length > 0 ? [...cgroups, ...readProcesses(procRoot, processes, this.#cgroups)] : cgroups;
  }

  #remember(readings: readonly Reading[]): void {
    this.#counters = new Map(readings.map(({ key, cpuNanos = 0n }) => [key, cpuNanos]));
  }

  #cpuSince({ key, cpuNanos = 0n }: Reading, seconds: bigint): bigint {
    const before = this.#counters.get(key);
    if (before !== undefined && cpuNanos >= before) return cpuNanos - before;
    // It is new or was reset, so it counted from zero; unless it has more than the host could have run since.
    return cpuNanos <= (seconds + 1n) * this.#cores * BILLION ? cpuNanos : 0n;
  }

  #totals(readings: readonly Reading[], seconds: bigint): Map<string, Total> {
    const totals = new Map<string, Total>();
    const add = ({ account, resource, labels }: Owner, cpuNanos: bigint, memoryBytes: bigint) => {
      const key = JSON.stringify([account, resource]);
      const total = totals.get(key) ?? {
        account,
        resource,
        labels,
        cpuNanos: this.#carries.get(key) ?? 0n,
        memoryBytes: 0n,
      };
      total.cpuNanos += cpuNanos;
      total.memoryBytes += memoryBytes;
      totals.set(key, total);
    };
    for (const reading of readings) {
      if (!reading.owner) continue;
      const cpuNanos = this.#cpuSince(reading, seconds);
      add(reading.owner, cpuNanos, reading.memoryBytes);
      if (reading.includedIn) add(reading.includedIn, -cpuNanos, -reading.memoryBytes);
    }
    return totals;
  }

  #intervals(totals: Map<string, Total>, cpuStart: number, memoryStart: number, end: number): IntervalUsage[] {
    const { host, cpuSku, memorySku, memoryUnit } = this.#config;
    const seconds = BigInt(end - cpuStart);
    const intervals: IntervalUsage[] = [];
    this.#carries = new Map();
    for (const [key, { account, resource, labels, cpuNanos, memoryBytes }] of totals) {
      const add = (sku: string, billionths: bigint, start: number) => {
        if (billionths <= 0n) return;
        const span = { start: dateAt(start), end: dateAt(end) };
        intervals.push({
          account,
          resource: `${host}/${resource}`,
          sku,
          quantity: billionthsText(billionths),
          ...span,
          dimensions: Object.keys(labels).length > 0 ? labels : undefined,
        });
      };
      const nanoCores = cpuNanos > 0n ? cpuNanos / seconds : 0n;
      this.#carries.set(key, cpuNanos - nanoCores * seconds);
      add(cpuSku, nanoCores, cpuStart);
      add(memorySku, (memoryBytes * BILLION) / UNIT_BYTES[memoryUnit], memoryStart);
    }
    return intervals;
  }
}
