import { DAY_SECONDS, HOUR_SECONDS } from '@meterline/calendar';
import type { UsageProducer } from '@meterline/producer';
import { dateAt, everySecond } from '@meterline/producer/every-second';
import { HISTORY_DAYS } from './config.ts';
import { WORKLOADS, atLoad, draw, hoursFromPeak, type Workloads } from './workloads.ts';

interface HistoryOptions {
  producer: Pick<UsageProducer, 'interval' | 'state' | 'count'>;
  /** Where the history ends, in seconds since the epoch. */
  now: number;
  /** Default 1. */
  seed?: number | undefined;
  historyDays?: number | undefined;
}

export interface FleetOptions extends HistoryOptions {
  producer: Pick<UsageProducer, 'interval' | 'state' | 'count' | 'flush'>;
  /** Told when a second's usage could not be given to the producer. Default: a process warning. */
  onError?: ((error: unknown) => void) | undefined;
}

export interface Fleet {
  /** Leaves the producer open. */
  stop(): Promise<void>;
}

/** Older usage changes only from day to day, which is far quicker to settle. */
const HOURLY_DAYS = 8;

const floorTo = (step: number, time: number) => time - (time % step);

/** A stretch of time within one hour or day, over which the load stays the same. */
interface Stretch {
  start: number;
  end: number;
  /** The length of that hour or day. */
  step: number;
  /** The time whose load it has. */
  typical: number;
}

/** One account's usage, told for any stretch of time: by the day or hour for history, by the second when live. */
class Simulation {
  private readonly states = new Map<string, string>();
  private toldUntil: number;

  constructor(
    private readonly workloads: Workloads,
    private readonly options: HistoryOptions,
    start: number,
  ) {
    this.toldUntil = start;
  }

  async advance(until: number): Promise<void> {
    while (this.toldUntil < until) {
      const start = this.toldUntil;
      const isDaily = start % DAY_SECONDS === 0 && start < this.options.now - HOURLY_DAYS * DAY_SECONDS;
      const step = isDaily ? DAY_SECONDS : HOUR_SECONDS;
      const typical = isDaily ? start + ((this.workloads.peakHour + 5) % 24) * HOUR_SECONDS : start;
      const stretch = { start, end: Math.min(until, floorTo(step, start) + step), step, typical };
      await this.tellStates(stretch);
      await this.tellIntervals(stretch);
      await this.tellCounts(stretch);
      if (stretch.end % step === 0) await this.tellFunctions(stretch);
      this.toldUntil = stretch.end;
    }
  }

  private atLoad(peak: number, { typical }: Stretch): number {
    return atLoad(peak, this.workloads, typical, this.options.seed ?? 1);
  }

  private async tellStates({ start, typical }: Stretch): Promise<void> {
    const { account, machines } = this.workloads;
    for (const { resource, items, sleeps, dimensions } of machines) {
      const asleep = sleeps && hoursFromPeak(this.workloads, typical) > 5;
      const state = asleep ? 'stopped' : 'running';
      if (this.states.get(resource) === state) continue;
      const held = asleep && 'app-server' in items ? { 'app-server': 0 } : items;
      await this.options.producer.state({ account, resource, state, items: held, dimensions, time: dateAt(start) });
      this.states.set(resource, state);
    }
  }

  private async tellIntervals(stretch: Stretch): Promise<void> {
    const { account, scaled } = this.workloads;
    const span = { start: dateAt(stretch.start), end: dateAt(stretch.end) };
    for (const { peak, ...held } of scaled) {
      await this.options.producer.interval({ account, ...held, quantity: this.atLoad(peak, stretch), ...span });
    }
  }

  private async tellFunctions(stretch: Stretch): Promise<void> {
    const { account, functions = [] } = this.workloads;
    const start = dateAt(stretch.end - stretch.step);
    for (const { gigabytes, peakMs, ...named } of functions) {
      const end = new Date(start.getTime() + this.atLoad((peakMs * stretch.step) / HOUR_SECONDS, stretch));
      await this.options.producer.interval({ account, ...named, sku: 'functions', quantity: gigabytes, start, end });
    }
  }

  private async tellCounts(stretch: Stretch): Promise<void> {
    const { account, counted, users = 0 } = this.workloads;
    const { producer, seed = 1 } = this.options;
    const { start, end, step } = stretch;
    const share = (perHour: number) => {
      const upTo = (time: number) => Math.floor((perHour * (time - floorTo(step, start))) / HOUR_SECONDS);
      return upTo(end) - upTo(start);
    };
    const time = dateAt(start);
    for (const [index, { peakPerHour, ...named }] of counted.entries()) {
      const quantity = share(this.atLoad(peakPerHour, stretch));
      if (quantity > 0) await producer.count({ account, ...named, quantity, time, id: `${index}/${start}` });
    }
    for (let visit = users ? share(1) : 0; visit > 0; visit--) {
      const key = `user-${draw(users, seed, account, start, visit)}`;
      await producer.count({ account, sku: 'active-users', key, time, id: `visit/${start}/${visit}` });
    }
  }
}

/** Gives the producer all usage up to `now`, and returns the way to go on from there. */
export async function tellHistory(options: HistoryOptions): Promise<(until: number) => Promise<void>> {
  const { now, historyDays = HISTORY_DAYS } = options;
  const active: Simulation[] = [];
  for (const workloads of WORKLOADS) {
    const { ageDays = Infinity, idleDays = 0 } = workloads;
    const days = Math.min(historyDays, ageDays);
    const simulation = new Simulation(
      workloads,
      options,
      days > 0 ? floorTo(HOUR_SECONDS, now - days * DAY_SECONDS) : now,
    );
    await simulation.advance(now - idleDays * DAY_SECONDS);
    if (idleDays === 0) active.push(simulation);
  }
  return async (until) => {
    for (const simulation of active) await simulation.advance(until);
  };
}

/** Sends the fleet's history, resolves once Kafka has it, and then sends each second's usage until stopped. */
export async function startFleet(options: FleetOptions): Promise<Fleet> {
  const advance = await tellHistory(options);
  await options.producer.flush();
  return everySecond(advance, options.onError ?? ((error) => process.emitWarning(String(error))));
}
