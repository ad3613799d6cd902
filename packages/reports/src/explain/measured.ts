import { HOUR_SECONDS } from '@meterline/calendar';
import {
  AMOUNT_DECIMALS,
  compareText,
  own,
  type InvoiceLine,
  type Meter,
  type UsageStretch,
} from '@meterline/contracts';
import type { MeterExplanation } from '@meterline/contracts/responses';
import { inferStretches, timeRoundedInFormat1 } from '@meterline/migrations';
import { Fraction, UNIT } from '@meterline/money';
import { priceText, type Listed } from './listed.ts';
import {
  entry,
  include,
  nothing,
  type PriceSum,
  type RecordedMeter,
  type ResourceSum,
  type Sum,
  type Time,
} from './recorded.ts';
import { magnitude, row, type Cause } from './rows.ts';
import type { ExplainOptions, Row, Share } from './types.ts';

const RESOURCES_LISTED = 20;
const UNIT_HOUR = UNIT * BigInt(HOUR_SECONDS);
/** A record's quantity is off by at most half of this, and it lasts two hours at most. */
const QUANTITY_STEP = '0.0000000001';
const AMOUNT_HALF_STEP = '0.000000005';
/** The invoice's own figures are rounded like a record's. A meter has fewer of them than this. */
const INVOICE_FIGURES = 100;
/** A total this little above a whole hour comes from its records' rounded quantities. */
const NOISE_UNITS = UNIT_HOUR / 10_000_000n;

const isChange = ({ units, amount }: Sum) => units !== 0n || amount !== 0n;
const size = (value: bigint) => (value < 0n ? -value : value);
const costliestFirst = ([nameA, a]: [string, Sum], [nameB, b]: [string, Sum]) =>
  Number(size(b.amount) - size(a.amount)) || Number(size(b.units) - size(a.units)) || compareText(nameA, nameB);

function paddingOf(units: bigint): bigint {
  const over = units % UNIT_HOUR;
  return over > NOISE_UNITS || (over > 0n && units === over) ? UNIT_HOUR - over : 0n;
}

const ofRunning = ({ running }: Time) => paddingOf(running);
const ofEarlierRule = (time: Time) => paddingOf(timeRoundedInFormat1(time));

const none = () => 0n;
const added = (now: typeof ofRunning, before: typeof ofRunning) => (sum: ResourceSum) =>
  now(sum.now) - before(sum.before);

/** How much more rounding up adds to a resource than it did before. An edit may have turned it on or off between. */
const PADDING_RULES = [
  added(ofRunning, ofRunning),
  added(ofRunning, none),
  added(none, ofRunning),
  added(ofRunning, ofEarlierRule),
  added(ofEarlierRule, ofEarlierRule),
] as const;

/** A meter's records, in the units and prices of its invoice line. */
export class Measured {
  /** In the order of first use. */
  readonly prices: PriceSum[];
  /** What the meter used beyond its records. */
  readonly unrecorded: Fraction;
  readonly addedPadding: (resource: ResourceSum) => bigint;
  private readonly unitSeconds: number;
  private inferred: UsageStretch[] | undefined;

  constructor(
    readonly meter: Meter,
    readonly recorded: RecordedMeter,
    private readonly line: InvoiceLine,
    monthSeconds: number,
  ) {
    this.prices = [...recorded.prices.values()].sort((a, b) => a.since - b.since);
    this.unitSeconds = !recorded.timed ? 1 : meter.unit.endsWith('-months') ? monthSeconds : HOUR_SECONDS;
    this.unrecorded = Fraction.of(meter.used).minus(
      this.quantity(this.prices.reduce((sum, { units }) => sum + units, 0n)),
    );
    const total = (rule: Measured['addedPadding']) =>
      [...recorded.resources.values()].reduce((sum, one) => sum + rule(one), 0n);
    const fits = PADDING_RULES.find((rule) => this.isNoise(this.unrecorded.minus(this.quantity(total(rule)))));
    this.addedPadding = fits ?? PADDING_RULES[0];
  }

  quantity(units: bigint): Fraction {
    return Fraction.ofUnits(units).over(this.unitSeconds);
  }

  /** Unpriced usage adds nothing to the records' amounts. */
  listPrice(price: PriceSum | undefined): Fraction {
    const stated = Fraction.of(price?.unitPrice ?? 0);
    return this.recorded.timed ? stated.times(this.unitSeconds).over(HOUR_SECONDS) : stated;
  }

  /** A sum of records, with its list price as a trace states it. */
  listed(price: PriceSum | undefined, units: bigint): Listed {
    const listPrice = price?.unitPrice ? priceText(this.listPrice(price)) : null;
    return { quantity: this.quantity(units), listPrice, stopped: price?.stopped ?? false };
  }

  get atListPrices(): Listed[] {
    return this.prices.map((price) => this.listed(price, price.units));
  }

  /** What rating did with each quantity. Where the invoice does not say, it is inferred from the records. */
  get stretches(): UsageStretch[] {
    if (this.meter.stretches) return this.meter.stretches;
    const recorded = () => {
      const roundedUp = this.roundedUpByPrice();
      return (this.prices.length ? this.prices : [undefined]).map((price) => ({
        ...this.listed(price, price?.units ?? 0n),
        roundedUp: roundedUp.get(price) ?? Fraction.ZERO,
      }));
    };
    return (this.inferred ??= inferStretches(this.meter, this.line, recorded()));
  }

  /** Whether the rounding of the records' quantities can account for a difference in quantity. */
  isNoise(quantity: Fraction): boolean {
    return magnitude(quantity).compare(this.quantityError) <= 0;
  }

  get recordRounding(): Cause & { atMost: Fraction } {
    const stated = this.meter.rates.map(({ unitPrice }) => Fraction.of(unitPrice));
    const prices = [...this.prices.map((price) => this.listPrice(price)), ...stated];
    const dearest = prices.reduce((most, price) => most.max(price), Fraction.ZERO);
    const amounts = Fraction.of(AMOUNT_HALF_STEP).times(this.recorded.records + INVOICE_FIGURES);
    const description = `Rounding of each record to ${AMOUNT_DECIMALS} decimals`;
    return { kind: 'record_rounding', description, atMost: amounts.plus(this.quantityError.times(dearest)) };
  }

  /** For each price, a row for what was used, and one each for what was padded and taken back. */
  usageRows(label: string): Row[] {
    return this.prices.flatMap((price) => {
      const { padded, reversed, stopped, unitPrice } = price;
      const used = { units: price.units, amount: price.amount };
      for (const part of [padded, reversed]) include(used, part, -1n);
      const how = unitPrice === null ? 'with no list price' : stopped ? 'while stopped' : 'at list price';
      const parts = {
        [`${label} ${how}`]: used,
        'Short runs padded to the minimum': padded,
        'Taken back by reversals': reversed,
      };
      const list = unitPrice === null ? undefined : this.listPrice(price);
      return Object.entries(parts)
        .filter(([, sum]) => isChange(sum))
        .map(([description, sum]) =>
          row('usage', description, Fraction.ofUnits(sum.amount), this.quantity(sum.units), list),
        );
    });
  }

  /** `rows`, with the resources and hours behind them. */
  explanation(rows: Row[], options: ExplainOptions): MeterExplanation {
    const { sku, where, unit, amount } = this.meter;
    const { hours, later } = this.recorded;
    const byTime = [...hours].sort(([a], [b]) => a - b).map(([, hour]) => hour);
    const roundsUp = rows.some(({ kind }) => kind === 'rounded_up');
    return {
      ...{ sku, ...(where && { where }), unit, amount, rows },
      ...this.resources(options, roundsUp),
      ...(options.groupBy !== undefined && { groups: this.groups(options.groupBy) }),
      ...(options.hours && {
        hours: byTime.filter(isChange).map(({ start, revision, ...sum }) => {
          return { start, ...(revision !== undefined && { revision }), ...this.share(sum) };
        }),
      }),
      ...(isChange(later) && { changedLater: this.share(later) }),
    };
  }

  private get quantityError(): Fraction {
    return Fraction.of(QUANTITY_STEP).times(this.recorded.records + INVOICE_FIGURES);
  }

  /** The invoice says how much rounding up added. The records say at which prices. */
  private roundedUpByPrice(): Map<PriceSum | undefined, Fraction> {
    const { roundedUp } = this.meter;
    if (roundedUp === undefined) return new Map();
    const paddings = new Map<PriceSum | undefined, bigint>();
    for (const resource of this.recorded.resources.values()) {
      const price = resource.last?.price;
      paddings.set(price, (paddings.get(price) ?? 0n) + this.addedPadding(resource));
    }
    const total = [...paddings.values()].reduce((sum, units) => sum + units, 0n);
    if (total === 0n) return new Map([[this.prices.at(-1), Fraction.of(roundedUp)]]);
    return new Map([...paddings].map(([price, units]) => [price, Fraction.of(roundedUp).times(units).over(total)]));
  }

  private share({ units, amount }: Sum): Share {
    return { quantity: this.quantity(units).toText(), amount: Fraction.ofUnits(amount).toText(AMOUNT_DECIMALS) };
  }

  private groups(dimension: string): NonNullable<MeterExplanation['groups']> {
    const sums = new Map<string, Sum>();
    for (const holding of this.recorded.holdings.values()) {
      include(entry(sums, own(holding.dimensions ?? {}, dimension) ?? '', nothing), holding);
    }
    const listed = [...sums].filter(([, sum]) => isChange(sum)).sort(costliestFirst);
    return listed.map(([value, sum]) => ({ value: value || null, ...this.share(sum) }));
  }

  private resources({ resource: only, limit = RESOURCES_LISTED }: ExplainOptions, roundsUp: boolean) {
    const all = [...this.recorded.resources].filter(([, sum]) => isChange(sum));
    const listed = all
      .filter(([name]) => name === (only ?? name))
      .sort(costliestFirst)
      .slice(0, limit);
    const total = (field: keyof Sum, sums: typeof all) => sums.reduce((so, [, sum]) => so + sum[field], 0n);
    const rest = (field: keyof Sum) => total(field, all) - total(field, listed);
    const count = all.length - listed.length;
    return {
      resources: listed.map(([resource, sum]) => {
        const padding = roundsUp ? this.addedPadding(sum) : 0n;
        return { resource, ...this.share(sum), ...(padding !== 0n && { roundedUp: this.quantity(padding).toText() }) };
      }),
      ...(count > 0 && { otherResources: { count, ...this.share({ units: rest('units'), amount: rest('amount') }) } }),
    };
  }
}
