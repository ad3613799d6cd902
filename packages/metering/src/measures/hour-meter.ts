import { HOUR_SECONDS, intersect, overlapSeconds, type Period, type Range } from '@meterline/calendar';
import { dimensionPairs, type Dimensions, type Pricing, type Sku, type UsageRecord } from '@meterline/contracts';
import { Fraction, toUnits } from '@meterline/money';
import { memoize } from '@meterline/state';
import { isLevel, priceModel, rateFor, rateNamed, whereOf, type Terms, type UsageTotal } from '@meterline/terms';
import type { PeriodDocument } from '../settle/documents.ts';
import type { RoundedUse } from '../settle/rounding.ts';
import type { Tally } from '../settle/tally.ts';
import type { Notice } from '../notices.ts';

/** An hour that is being settled: what the measures read, and what they add to. */
export interface Settling {
  hour: Range;
  period: Period;
  terms: Terms;
  /** Whether the hour was settled before. */
  again: boolean;
  document: PeriodDocument;
  tally: Tally;
  rounded: RoundedUse[];
  /** The hour's records, or undefined in a run that publishes none. */
  records: UsageRecord[] | undefined;
  /** Whether a level's stretch may start in it, with a figure that earlier hours give it. */
  startsStretch: boolean;
  /** Instants in other hours whose records this hour has changed. They need not be settled yet. */
  outdated: number[];
  notices: Notice[];
  /** Leaves out the dimensions that a SKU does not declare. */
  declared(sku: string, dimensions: Dimensions): Dimensions;
}

/** A price as records show it: for one unit, or one unit for an hour. */
export interface ListPrice {
  exact: Fraction;
  text: string;
}

export interface Piece extends Range {
  /** Where the piece starts within the period, which names it in the period's totals. */
  readonly name: number;
  readonly pricing: Pricing | undefined;
  readonly lots: Map<string, Lot>;
  /** Set for a level: the share of its figure that the piece's stretch is billed. */
  readonly share?: Fraction;
}

/** The usage within a piece that is priced and shown alike. */
export interface Lot {
  readonly piece: Piece;
  readonly rate: string;
  /** The usage's dimensions, or none if the period has too many sets of them to tell apart. */
  readonly dimensions: Dimensions;
  /** Whether stopped time has a price of its own. */
  readonly pricesStopped: boolean;
  /** The list prices. They are worked out only where records are wanted. */
  readonly price: ListPrice | undefined;
  readonly stoppedPrice: ListPrice | undefined;
}

export interface Use {
  lot: Lot;
  /** Unit-seconds for `time` and `duration`, else counted units. */
  units: bigint;
  seconds: number;
  stopped: boolean;
  padding?: true;
}

/** A fleet has few sizes, and each comes up every hour. */
export const unitsOf = memoize(toUnits);

export const priceOf = ({ lot, stopped }: Use) => (stopped ? lot.stoppedPrice : lot.price);

const PRICE_DECIMALS = 30;
const AMOUNT_DECIMALS = 8;

/** One SKU, in one measure, in the hour that is being settled. */
export class HourMeter {
  /** The hour's price pieces, in order and with no gaps. */
  readonly pieces: Piece[] = [];
  /** For a level: the pieces of the whole period. The first also has the time before the account's start. */
  readonly stretches: Piece[] = [];
  /** Undefined if the SKU is unknown or has another measure. Its usage is then unpriced. */
  readonly definition: Sku | undefined;
  /** How much of a total makes one unit of the meter. */
  readonly perUnit: number;

  constructor(
    readonly settling: Settling,
    readonly sku: string,
    readonly measure: Sku['measure'],
  ) {
    const { terms, period, hour } = settling;
    const { meter, perUnit } = terms.metering(sku, measure, period);
    [this.definition, this.perUnit] = [meter?.sku, perUnit];
    if (meter && isLevel(meter.sku)) {
      this.stretches = terms.levelStretches(sku, meter).map(({ start, end, pricing, share }, index, all) => {
        const [from, to] = [index === 0 ? period.start : start, index === all.length - 1 ? period.end : end];
        return { name: start, start: from, end: to, pricing, share, lots: new Map() };
      });
      const inHour = this.stretches.filter((stretch) => overlapSeconds(stretch, hour) > 0);
      this.pieces = inHour.map((stretch) => ({ ...stretch, ...intersect(stretch, hour), lots: new Map() }));
      return;
    }
    for (const { start, end, pricing } of terms.pieces(sku, period)) {
      if (start >= hour.end || end <= hour.start) continue;
      const [from, to] = [Math.max(start, hour.start), Math.min(end, hour.end)];
      this.pieces.push({ name: start, start: from, end: to, pricing: this.definition && pricing, lots: new Map() });
    }
  }

  pieceAt(instant: number): Piece {
    for (const piece of this.pieces) if (instant < piece.end) return piece;
    throw new RangeError(`${instant} lies outside the hour`);
  }

  /** Without `rate`, the dimensions choose it. */
  lot(piece: Piece, dimensions: Dimensions, rate?: string): Lot {
    const key = rate === undefined ? dimensions : `${rate}\udc00${dimensions}`;
    let lot = piece.lots.get(key);
    if (!lot) piece.lots.set(key, (lot = this.newLot(piece, this.settling.declared(this.sku, dimensions), rate)));
    return lot;
  }

  add({ piece, rate, dimensions }: Lot, part: UsageTotal['part'], units: bigint): void {
    const { sku, measure } = this;
    this.settling.tally.add({ sku, measure, pieceStart: piece.name, part, subscription: '', rate, dimensions }, units);
  }

  /** Writes the same record for each resource. */
  record(resources: readonly string[], { start: from, end: to }: Range, use: Use): void {
    const { records, terms } = this.settling;
    if (!records) return;
    const { sku } = this;
    const { seconds, lot } = use;
    const { share } = lot.piece;
    const used = share ? Fraction.ofUnits(use.units).times(share) : Fraction.ofUnits(use.units);
    const state = use.stopped ? 'stopped' : 'running';
    const [start, end] = [terms.calendar.format(from), terms.calendar.format(to)];
    const quantity = used.over(seconds || this.perUnit).toText();
    const price = priceOf(use);
    const unitPrice = price?.text ?? null;
    const priced = used.over(seconds ? HOUR_SECONDS : this.perUnit);
    const amount = price ? priced.times(price.exact).toText(AMOUNT_DECIMALS) : null;
    const more = {
      ...(lot.dimensions && { dimensions: Object.fromEntries(dimensionPairs(lot.dimensions)) }),
      ...(lot.rate && { where: whereOf(lot.rate) }),
      ...(use.padding && { padding: use.padding }),
    };
    for (const resource of resources) {
      records.push({ resource, sku, state, start, end, seconds, quantity, unitPrice, amount, ...more });
    }
  }

  private newLot(piece: Piece, dimensions: Dimensions, given: string | undefined): Lot {
    const { sku, settling } = this;
    const rate = given ?? (piece.pricing ? rateFor(piece.pricing, dimensions).name : '');
    const pricing = piece.pricing && rateNamed(piece.pricing, rate);
    const shown = settling.records && pricing;
    return {
      piece,
      rate,
      dimensions: dimensions && settling.document.dimensionSets.get(sku)?.has(dimensions) ? dimensions : '',
      pricesStopped: pricing?.stoppedPrice !== undefined,
      price: shown && this.listed(priceModel(shown).listPrice),
      stoppedPrice: shown?.stoppedPrice === undefined ? undefined : this.listed(Fraction.of(shown.stoppedPrice)),
    };
  }

  private listed(price: Fraction): ListPrice {
    const exact = this.measure === 'time' ? price.times(HOUR_SECONDS).over(this.perUnit) : price;
    return { exact, text: exact.toText(PRICE_DECIMALS) };
  }
}
