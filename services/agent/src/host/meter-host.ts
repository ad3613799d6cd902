import type { IntervalUsage } from '@meterline/producer';
import { everySecond, nowSeconds } from '@meterline/producer/every-second';
import type { Log } from '@meterline/runtime';
import type { AgentConfig } from './config.ts';
import { Sampler } from './sampler.ts';

export interface HostMeter {
  /** How many intervals were handed on, and how many samples and intervals failed. */
  readonly counts: { intervals: number; failures: number };
  /** When the host was last read, in seconds since the epoch. */
  readonly sampledAt: number;
  stop(): Promise<void>;
}

const REMEMBERED_WARNINGS = 1000;

/**
 * Gives `send` the host's usage each second. While a promise from `send` is pending the host is not read: its CPU
 * counters keep that time for the next sample.
 */
export function meterHost(
  config: AgentConfig,
  send: (usage: IntervalUsage) => Promise<unknown> | undefined,
  log: Pick<Log, 'warn'>,
): HostMeter {
  const warned = new Set<string>();
  const warn = (message: string) => {
    if (warned.size >= REMEMBERED_WARNINGS) warned.clear();
    if (!warned.has(message)) log.warn(message);
    warned.add(message);
  };
  const counts = { intervals: 0, failures: 0 };
  const fail = (what: string, error: unknown) => {
    counts.failures++;
    warn(`${what}: ${error instanceof Error ? error.message : String(error)}`);
  };
  let sampledAt = nowSeconds();
  let held = false;
  const sampler = new Sampler(config, sampledAt, warn);

  function sample(second: number): void {
    const sends: unknown[] = [];
    for (const usage of sampler.sample(second)) {
      try {
        sends.push(send(usage));
        counts.intervals++;
      } catch (error) {
        fail(`the usage of ${usage.resource} is not billed`, error);
      }
    }
    sampledAt = second;
    held = true;
    void Promise.allSettled(sends).then(() => (held = false));
  }

  const beat = everySecond(
    (second) => (held ? undefined : sample(second)),
    (error) => fail('the host could not be read', error),
  );
  return {
    counts,
    get sampledAt() {
      return sampledAt;
    },
    async stop() {
      held = false;
      await beat.stop();
    },
  };
}
