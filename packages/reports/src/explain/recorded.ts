// Adds up a period's records. Memory grows with resources and with hours, never with their product.
import type { UsageRecord } from '@meterline/contracts';
import { toUnits } from '@meterline/money';
import { secondsOf, type HourPart } from './revisions.ts';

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
}

export interface ResourceSum extends Sum {
  /** All that it had used when the invoice was issued. For a correction, `units` is only the change. */
  whole: bigint;
  /** The price of its last running second, or else of its last stopped one, which is what rounding up costs. */
  last: PriceSum | undefined;
  lastRank: number;
}

const RUNNING_RANK = 1e12;

function entry<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

function include(sum: Sum, { units, amount }: Sum, weight: bigint): void {
  sum.units += units * weight;
  sum.amount += amount * weight;
}

/** The records of one SKU: for a correction, those billed now less those billed before. */
export class RecordedMeter {
  readonly prices = new Map<string, PriceSum>();
  readonly resources = new Map<string, ResourceSum>();
  readonly hours = new Map<number, Sum & { start: string; revision: number | undefined }>();
  readonly later: Sum = { units: 0n, amount: 0n };
  records = 0;

  constructor(
    readonly sku: string,
    readonly timed: boolean,
  ) {}

  add(record: UsageRecord, part: HourPart, hourStart: number, inHours: boolean): void {
    const sum = {
      units: toUnits(record.quantity) * BigInt(record.seconds || 1),
      amount: toUnits(record.amount ?? '0'),
    };
    if (part.latest !== part.billed) include(this.later, sum, part.latest ? 1n : -1n);
    if (!part.billed && !part.before) return;
    const price = this.priceOf(record, hourStart);
    const resource = entry(this.resources, record.resource, (): ResourceSum => {
      return { units: 0n, amount: 0n, whole: 0n, last: undefined, lastRank: 0 };
    });
    const rank = part.billed ? hourStart + (price.stopped ? 0 : RUNNING_RANK) : 0;
    if (rank >= resource.lastRank) [resource.last, resource.lastRank] = [price, rank];
    if (part.billed) resource.whole += sum.units;
    if (part.billed && part.before) return;

    const weight = part.billed ? 1n : -1n;
    this.records++;
    include(price, sum, weight);
    include(resource, sum, weight);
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

  private priceOf({ state, unitPrice, start }: UsageRecord, hourStart: number): PriceSum {
    const price = entry(this.prices, `${state}${unitPrice}`, () => {
      return { units: 0n, amount: 0n, stopped: state === 'stopped', unitPrice, since: Infinity };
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

  constructor(private readonly only: { sku?: string | undefined; resource?: string | undefined }) {}

  get meters(): RecordedMeter[] {
    return [...this.timed.values(), ...this.counted.values()];
  }

  add(part: HourPart): void {
    this.found = true;
    const hourStart = secondsOf(part.start);
    for (const record of part.records) {
      const { sku, resource, seconds } = record;
      if (sku !== (this.only.sku ?? sku)) continue;
      const meter = entry(seconds ? this.timed : this.counted, sku, () => new RecordedMeter(sku, seconds > 0));
      meter.add(record, part, hourStart, resource === (this.only.resource ?? resource));
    }
  }
}
