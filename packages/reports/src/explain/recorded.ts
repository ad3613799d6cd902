// Adds up a period's records. Memory grows with resources and with hours, never with their product.
import { secondsOf } from '@meterline/calendar';
import type { Meter, UsageRecord } from '@meterline/contracts';
import { toUnits } from '@meterline/money';
import { meterName } from '../figures.ts';
import { type HourPart } from './revisions.ts';
import type { ExplainOptions } from './types.ts';

/** In fixed-point units: unit-seconds or counted units, and their list price. */
export interface Sum {
  units: bigint;
  amount: bigint;
}

export interface PriceSum extends Sum {
  stopped: boolean;
  unitPrice: string | null;
  /** When it was first used. */
  since: number;
  /** The parts of it that reversals took back, and that `minimumSeconds` added. */
  reversed: Sum;
  padded: Sum;
}

/** What one resource used, with one set of dimensions and at one price. */
export interface Holding extends Sum {
  resource: string;
  dimensions: UsageRecord['dimensions'];
  price: PriceSum;
}

export type Time = Record<'running' | 'stopped', bigint>;

export interface ResourceSum extends Sum {
  /** All that it had used when the invoice was issued, and when the period was billed before that. */
  now: Time;
  before: Time;
  /** That of its last running second, or else of its last stopped one. Rounding up is billed at its price. */
  last: Holding | undefined;
  lastRank: number;
}

const RUNNING_RANK = 1e12;

export const nothing = (): Sum => ({ units: 0n, amount: 0n });

export function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function include(sum: Sum, { units, amount }: Sum, weight = 1n): void {
  sum.units += units * weight;
  sum.amount += amount * weight;
}

/** The records of one SKU and rate: for a correction, those billed now less those billed before. */
export class RecordedMeter {
  readonly prices = new Map<string, PriceSum>();
  readonly holdings = new Map<string, Holding>();
  readonly resources = new Map<string, ResourceSum>();
  readonly hours = new Map<number, Sum & { start: string; revision: number | undefined }>();
  readonly later = nothing();
  records = 0;

  constructor(
    readonly rate: Pick<Meter, 'sku' | 'where'>,
    readonly timed: boolean,
  ) {}

  get name(): string {
    return meterName(this.rate);
  }

  add(record: UsageRecord, part: HourPart, hourStart: number, inHours: boolean): void {
    const sum = {
      units: toUnits(record.quantity) * BigInt(record.seconds || 1),
      amount: toUnits(record.amount ?? '0'),
    };
    if (part.latest !== part.billed) include(this.later, sum, part.latest ? 1n : -1n);
    if (!part.billed && !part.before) return;
    const price = this.priceOf(record, hourStart);
    const holding = this.holdingOf(record, price);
    const resource = entry(this.resources, record.resource, (): ResourceSum => {
      return {
        ...nothing(),
        now: { running: 0n, stopped: 0n },
        before: { running: 0n, stopped: 0n },
        last: undefined,
        lastRank: 0,
      };
    });
    const rank = part.billed ? hourStart + (price.stopped ? 0 : RUNNING_RANK) : 0;
    if (rank >= resource.lastRank) [resource.last, resource.lastRank] = [holding, rank];
    if (part.billed) resource.now[record.state] += sum.units;
    if (part.before) resource.before[record.state] += sum.units;
    if (part.billed && part.before) return;

    const weight = part.billed ? 1n : -1n;
    this.records++;
    for (const total of [price, holding, resource]) include(total, sum, weight);
    if (sum.units < 0n) include(price.reversed, sum, weight);
    else if (record.padding) include(price.padded, sum, weight);
    if (!inHours) return;
    const hour = entry(this.hours, hourStart, () => ({
      units: 0n,
      amount: 0n,
      start: part.start,
      revision: undefined,
    }));
    include(hour, sum, weight);
    if (part.billed) hour.revision = part.revision;
  }

  private holdingOf({ resource, dimensions, state, unitPrice }: UsageRecord, price: PriceSum): Holding {
    const key = JSON.stringify([resource, dimensions, state, unitPrice]);
    return entry(this.holdings, key, () => ({ ...nothing(), resource, dimensions, price }));
  }

  private priceOf({ state, unitPrice, start }: UsageRecord, hourStart: number): PriceSum {
    const price = entry(this.prices, `${state}${unitPrice}`, () => {
      return {
        ...nothing(),
        stopped: state === 'stopped',
        unitPrice,
        since: Infinity,
        reversed: nothing(),
        padded: nothing(),
      };
    });
    if (hourStart < price.since) price.since = Math.min(price.since, secondsOf(start));
    return price;
  }
}

export class RecordedPeriod {
  private readonly timed = new Map<string, RecordedMeter>();
  private readonly counted = new Map<string, RecordedMeter>();
  /** Whether the source had any hour of the period. */
  found = false;

  constructor(private readonly only: Pick<ExplainOptions, 'sku' | 'resource' | 'hours'>) {}

  get meters(): RecordedMeter[] {
    return [...this.timed.values(), ...this.counted.values()];
  }

  add(part: HourPart): void {
    this.found = true;
    const hourStart = secondsOf(part.start);
    for (const record of part.records) {
      const { sku, resource, seconds } = record;
      if (sku !== (this.only.sku ?? sku)) continue;
      const meter = entry(
        seconds ? this.timed : this.counted,
        meterName(record),
        () => new RecordedMeter(record, seconds > 0),
      );
      meter.add(record, part, hourStart, this.only.hours === true && resource === (this.only.resource ?? resource));
    }
  }
}
