import { HOUR_SECONDS, type Period, type Range } from '@meterline/calendar';
import type { Sku, UsageRecord } from '@meterline/contracts';
import { Fraction, toUnits } from '@meterline/money';
import { memoize } from '@meterline/state';
import { priceModel, type Terms, type UsageTotal } from '@meterline/terms';
import type { PeriodDocument } from '../settle/documents.ts';
import type { RoundedUse } from '../settle/rounding.ts';
import type { Tally } from '../settle/tally.ts';

/** An hour that is being settled: what the measures read, and what they add to. */
export interface Settling {
  hour: Range;
  period: Period;
  terms: Terms;
  document: PeriodDocument;
  tally: Tally;
  rounded: RoundedUse[];
  /** Undefined where nobody reads them. */
  records: UsageRecord[] | undefined;
  /** Instants in later hours whose records this hour has changed. */
  outdated: number[];
}

/** A price as records show it: for one unit, or one unit for an hour. */
export interface ListPrice {
  exact: Fraction;
  text: string;
}

export interface Piece extends Range {
  /** Where the piece starts within the period, which names it in the period's totals. */
  readonly name: number;
  /** Whether stopped time has a price of its own. */
  readonly pricesStopped: boolean;
  /** Only worked out for records. */
  readonly price: ListPrice | undefined;
  readonly stoppedPrice: ListPrice | undefined;
}

/** A fleet has few sizes, and each comes up every hour. */
export const unitsOf = memoize(toUnits);

const PRICE_DECIMALS = 30;
const AMOUNT_DECIMALS = 8;

/** One SKU, in one measure, in the hour that is being settled. */
export class HourMeter {
  /** They tile the hour. */
  readonly pieces: Piece[];
  /** Undefined if the SKU is unknown or has another measure. Its usage is then unpriced. */
  readonly definition: Sku | undefined;

  constructor(
    readonly settling: Settling,
    readonly sku: string,
    private readonly measure: Sku['measure'],
  ) {
    const { terms, period, hour } = settling;
    const { meter, perUnit } = terms.metering(sku, measure, period);
    this.definition = meter?.sku;
    const listed = (price: Fraction): ListPrice => {
      const exact = measure === 'time' ? price.times(HOUR_SECONDS).over(perUnit) : price;
      return { exact, text: exact.toText(PRICE_DECIMALS) };
    };
    this.pieces = [];
    for (const { start, end, pricing: found } of terms.pieces(sku, period)) {
      if (start >= hour.end || end <= hour.start) continue;
      const pricing = this.definition && found;
      const shown = settling.records && pricing;
      this.pieces.push({
        name: start,
        start: Math.max(start, hour.start),
        end: Math.min(end, hour.end),
        pricesStopped: pricing?.stoppedPrice !== undefined,
        price: shown && listed(priceModel(shown).listPrice),
        stoppedPrice: shown?.stoppedPrice === undefined ? undefined : listed(Fraction.of(shown.stoppedPrice)),
      });
    }
  }

  pieceAt(instant: number): Piece {
    for (const piece of this.pieces) if (instant < piece.end) return piece;
    throw new RangeError(`${instant} lies outside the hour`);
  }

  add(piece: Piece, part: UsageTotal['part'], units: bigint, subscription = ''): void {
    const { sku, measure } = this;
    this.settling.tally.add(
      { sku, measure, pieceStart: piece.name, part, subscription, rate: '', dimensions: '' },
      units,
    );
  }

  /** Writes the same record for each resource. `units` are unit-seconds if it has `seconds`, else counted units. */
  record(resources: readonly string[], { start: from, end: to }: Range, use: Use): void {
    const { records, terms } = this.settling;
    if (!records) return;
    const { sku } = this;
    const { seconds, price } = use;
    const used = Fraction.ofUnits(use.units);
    const state = use.stopped ? 'stopped' : 'running';
    const [start, end] = [terms.calendar.format(from), terms.calendar.format(to)];
    const quantity = used.over(seconds || 1).toText();
    const unitPrice = price?.text ?? null;
    const amount = price
      ? used
          .times(price.exact)
          .over(seconds ? HOUR_SECONDS : 1)
          .toText(AMOUNT_DECIMALS)
      : null;
    for (const resource of resources)
      records.push({ resource, sku, state, start, end, seconds, quantity, unitPrice, amount });
  }
}

export interface Use {
  units: bigint;
  seconds: number;
  stopped: boolean;
  price: ListPrice | undefined;
}
