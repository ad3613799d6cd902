// What an event that is counted once by its id comes to, by the SKUs as they are when it arrives.
import {
  dimensionPairs,
  foreignCounts,
  invalid,
  keepDimensions,
  quote,
  type Catalog,
  type Count,
  type CountEvent,
  type Dimensions,
  type ForeignEvent,
  type IntervalEvent,
  type ReversalEvent,
  type Sku,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { memoize } from '@meterline/state';
import type { Identity } from './ids/id-set.ts';
import type { SeriesName } from './usage/count-series.ts';

export interface Countable extends Omit<Identity, 'sku'>, SeriesName {
  /** As it is billed. */
  quantity: string;
  /** What a true repeat shares. */
  content: string;
}

export type CountedEvent = CountEvent | ReversalEvent | ForeignEvent | IntervalEvent;

const ALL_DECIMALS = 30;
const MICROSECONDS = 1_000_000;

/** Up to a multiple of `step`, and then between `min` and `max`. */
export function applyEach(quantity: Fraction, { step, min, max }: Sku['each'] = {}): Fraction {
  const stepped = step === undefined ? quantity : quantity.over(step).ceil().times(step);
  return stepped.max(min ?? 0).min(max ?? stepped.max(min ?? 0));
}

function secondsOf({ time, end, timeNanoseconds, endNanoseconds }: IntervalEvent): Fraction {
  const microseconds = Math.floor(endNanoseconds / 1000) - Math.floor(timeNanoseconds / 1000);
  return Fraction.of(microseconds)
    .over(MICROSECONDS)
    .plus(end - time);
}

const plain = (name: string) => name.toLowerCase().replace(/[\s_.-]/g, '');

/** One SKU's rules for the events that arrive. */
export class SkuRules {
  /** Of an event's dimensions, keeps those that the SKU declares. An unknown SKU keeps them all. */
  readonly dimensionsOf: (given: Dimensions) => { kept: Dimensions; misspelt?: { given: string; declared: string } };

  constructor(readonly definition: Sku | undefined) {
    this.dimensionsOf = memoize((dimensions) => {
      if (!definition) return { kept: dimensions };
      const kept = keepDimensions(dimensions, definition.dimensions);
      const names = dimensionPairs(dimensions).map(([name]) => name);
      for (const declared of definition.dimensions?.filter((name) => !names.includes(name)) ?? []) {
        const given = names.find((name) => plain(name) === plain(declared));
        if (given !== undefined) return { kept, misspelt: { given, declared } };
      }
      return { kept };
    }, 2000);
  }
}

/** The SKUs of one catalog. */
export class Counting {
  readonly hasDurations: boolean;
  private readonly rules: Map<string, SkuRules>;
  private readonly unknown = new SkuRules(undefined);

  constructor(readonly catalog: Catalog) {
    this.rules = new Map(Object.entries(catalog.skus).map(([name, sku]) => [name, new SkuRules(sku)]));
    this.hasDurations = Object.values(catalog.skus).some(({ measure }) => measure === 'duration');
  }

  rulesOf(sku: string): SkuRules {
    return this.rules.get(sku) ?? this.unknown;
  }

  isDuration(sku: string): boolean {
    return this.hasDurations && this.rulesOf(sku).definition?.measure === 'duration';
  }

  /** Throws a `Rejection`. */
  expand(event: CountedEvent): { counts: Countable[]; missed?: { sku: string; reason: string }[] } {
    if (event.kind === 'count') return { counts: [this.count(event, 'usage.count', event, event.revision)] };
    if (event.kind === 'interval') return { counts: [this.duration(event)] };
    if (event.kind === 'reversal') return { counts: [this.reversal(event)] };
    const { counts, missed } = foreignCounts(event, this.catalog.skus);
    return { counts: counts.map((count) => this.count(event, event.type, count, '')), missed };
  }

  private count({ account, source, id }: CountedEvent, type: string, count: Count, revision: string): Countable {
    const { sku, resource, key, dimensions } = count;
    const definition = this.rulesOf(sku).definition;
    const each = definition?.measure === 'sum' ? definition.each : undefined;
    const quantity = each ? applyEach(Fraction.of(count.quantity), each).toText(ALL_DECIMALS) : count.quantity;
    const content = key || revision ? `${count.quantity} ${revision} ${key}` : count.quantity;
    return { account, source, id, type, sku, resource, key, dimensions, kind: 'count', quantity, content };
  }

  private duration(event: IntervalEvent): Countable {
    const { account, source, id, sku, resource, dimensions } = event;
    const seconds = secondsOf(event);
    const quantity = applyEach(seconds, this.rulesOf(sku).definition?.each).times(event.quantity).toText(ALL_DECIMALS);
    const content = `${event.quantity} ${event.revision} ${seconds.toText()}`;
    return {
      account,
      source,
      id,
      type: 'usage.interval',
      sku,
      resource,
      key: '',
      dimensions,
      kind: 'duration',
      quantity,
      content,
    };
  }

  private reversal({ account, source, id, sku, resource, dimensions, quantity }: ReversalEvent): Countable {
    const { measure = 'sum', each } = this.rulesOf(sku).definition ?? {};
    if (measure !== 'sum' && measure !== 'duration') {
      const remedy = measure === 'time' ? '; send the interval again with a higher revision' : '';
      throw invalid(
        `only sum and duration usage can be reversed, and SKU ${quote(sku)} has the measure ${measure}${remedy}`,
      );
    }
    const identity = { account, source, id, type: 'usage.reversal', sku, isReversal: true };
    // A duration's step is in seconds, and an edit can still change how many make a unit. So rounding waits for the hour.
    const counted =
      each?.step === undefined ? { key: '', quantity } : { key: `${quantity} ${each.step}`, quantity: '1' };
    return { ...identity, ...counted, resource, dimensions, kind: 'reversal', content: quantity };
  }
}
