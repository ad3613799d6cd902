import { DAY_SECONDS, HOUR_SECONDS } from '@meterline/calendar';
import type { UsageProducer } from '@meterline/producer';
import { dateAt, everySecond, nowSeconds } from '@meterline/producer/every-second';
import { HISTORY_DAYS } from './config.ts';
import { WORKLOADS, atLoad, draw, hoursFromPeak, type Workloads } from './workloads.ts';

export interface FleetOptions {
  producer: Pick<UsageProducer, 'interval' | 'state' | 'count' | 'flush'>;
  /** Default 1. */
  seed?: number | undefined;
  /** Default 40. */
  historyDays?: number | undefined;
  /** Told when a second's usage could not be given to the producer. Default: a process warning. */
  onError?: ((error: unknown) => void) | undefined;
}

export interface Fleet {
  /** Leaves the producer open. */
  stop(): Promise<void>;
}

const hourOf = (time: number) => time - (time % HOUR_SECONDS);

/** One account's usage, told for any stretch of time: an hour at a time for history, a second at a time when live. */
class Simulation {
  private readonly states = new Map<string, string>();
  private toldUntil: number;

  constructor(
    private readonly workloads: Workloads,
    private readonly producer: FleetOptions['producer'],
    private readonly seed: number,
    start: number,
  ) {
    this.toldUntil = start;
  }

  async advance(until: number): Promise<void> {
    while (this.toldUntil < until) {
      const start = this.toldUntil;
      const end = Math.min(until, hourOf(start) + HOUR_SECONDS);
      await this.tellStates(start);
      await this.tellIntervals(start, end);
      await this.tellCounts(start, end);
      this.toldUntil = end;
    }
  }

  private async tellStates(time: number): Promise<void> {
    const { account, machines } = this.workloads;
    for (const { resource, items, sleeps } of machines) {
      const asleep = sleeps && hoursFromPeak(this.workloads, time) > 5;
      const state = asleep ? 'stopped' : 'running';
      if (this.states.get(resource) === state) continue;
      const held = asleep && 'app-server' in items ? { 'app-server': 0 } : items;
      await this.producer.state({ account, resource, state, items: held, time: dateAt(time) });
      this.states.set(resource, state);
    }
  }

  private async tellIntervals(start: number, end: number): Promise<void> {
    const { account, scaled } = this.workloads;
    for (const { resource, sku, peak } of scaled) {
      const quantity = atLoad(peak, this.workloads, start, this.seed);
      await this.producer.interval({ account, resource, sku, quantity, start: dateAt(start), end: dateAt(end) });
    }
  }

  private async tellCounts(start: number, end: number): Promise<void> {
    const { account, counted, users } = this.workloads;
    const share = (perHour: number) => {
      const upTo = (time: number) => Math.floor((perHour * (time - hourOf(start))) / HOUR_SECONDS);
      return upTo(end) - upTo(start);
    };
    const time = dateAt(start);
    for (const { sku, peakPerHour } of counted) {
      const quantity = share(atLoad(peakPerHour, this.workloads, start, this.seed));
      if (quantity > 0) await this.producer.count({ account, sku, quantity, time, id: `${sku}/${start}` });
    }
    if (users && share(1) > 0) {
      const key = `user-${draw(users, this.seed, account, start)}`;
      await this.producer.count({ account, sku: 'active-users', key, time, id: `visit/${start}` });
    }
  }
}

/** Sends the fleet's history, resolves once Kafka has it, and then sends each second's usage until stopped. */
export async function startFleet(options: FleetOptions): Promise<Fleet> {
  const { producer, seed = 1, historyDays = HISTORY_DAYS } = options;
  const now = nowSeconds();
  const simulations = WORKLOADS.map((workloads) => {
    const days = Math.min(historyDays, workloads.ageDays ?? Infinity);
    return new Simulation(workloads, producer, seed, days > 0 ? hourOf(now - days * DAY_SECONDS) : now);
  });
  async function advance(until: number): Promise<void> {
    for (const simulation of simulations) await simulation.advance(until);
  }
  await advance(now);
  await producer.flush();
  return everySecond(advance, options.onError ?? ((error) => process.emitWarning(String(error))));
}
