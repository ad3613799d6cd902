import { Calendar, HOUR_SECONDS, overlapSeconds, type Period, type Range } from '@meterline/calendar';
import {
  NEVER,
  own,
  type AccountConfig,
  type Catalog,
  type Pricing,
  type Sku,
  type Subscription,
} from '@meterline/contracts';
import { minorDigits } from '@meterline/money';
import { Catalogs } from './catalogs.ts';
import { governing } from './edits.ts';
import { UNCONFIGURED, currencyOf, endOf, type AccountRevision, type Profile } from './profile.ts';
import { rateNamed } from './rates.ts';
import { priceSchedule, type PricePiece } from './schedule.ts';
import { heldSubscriptions } from './subscriptions/held.ts';
import { joinFees } from './subscriptions/join-fees.ts';
import { rulesOf, type Allowance, type Fee, type Held, type MeterContext } from './subscriptions/index.ts';
import type { UsageTotal } from './usage-total.ts';

type OfType<Type> = Extract<Subscription, { type: Type }>;

const UNIT_SECONDS = { second: 1, minute: 60, hour: HOUR_SECONDS };

const measuring = (sku: Sku | undefined) =>
  sku && [sku.measure, sku.per, sku.roundUp, sku.minimumSeconds, sku.percentile, sku.sampleSeconds];

const skuOf = ({ config }: Held) => ('sku' in config ? config.sku : undefined);

/** What one account's configuration, with all its edits, says about any instant. An edit makes new terms. */
export class Terms {
  readonly calendar: Calendar;
  /** The latest configuration, for settings that apply from now on. */
  readonly catalog: Catalog;
  readonly account: AccountConfig;
  readonly currency: string;
  readonly digits: number;
  readonly version: number;
  /** When the account ends, or NEVER. */
  readonly end: number;
  private readonly revisions: readonly AccountRevision[];
  readonly held: readonly Held[];
  private readonly schedules = new Map<string, PricePiece[]>();
  private first: number | undefined;

  constructor(
    private readonly catalogs: Catalogs,
    readonly profile: Profile,
  ) {
    const latest = profile.revisions.at(-1) ?? UNCONFIGURED;
    this.revisions = [UNCONFIGURED, ...profile.revisions];
    this.calendar = new Calendar(profile.eras);
    this.catalog = catalogs.latest.catalog;
    this.account = latest.config;
    this.currency = profile.currency ?? currencyOf(this.catalog, this.account);
    this.digits = minorDigits(this.currency);
    this.version = Math.max(catalogs.latest.version, latest.version);
    this.end = endOf(profile.revisions, this.calendar);
    this.held = heldSubscriptions(profile.revisions, this.calendar);
  }

  /** The terms as they were when `version` was the latest. */
  upTo(version: number): Terms {
    const revisions = this.profile.revisions.filter((revision) => revision.version <= version);
    return new Terms(this.catalogs.upTo(version), { ...this.profile, revisions });
  }

  /** The latest configuration alone, as if no horizon had cut it off. */
  asWritten(): Terms {
    const catalogs = new Catalogs([{ ...this.catalogs.latest, version: 0, from: 0 }]);
    const revisions = this.profile.revisions.slice(-1).map((revision) => ({ ...revision, from: 0, horizon: 0 }));
    return new Terms(catalogs, { ...this.profile, revisions });
  }

  get closeDelaySeconds(): number {
    return Math.max(this.catalog.closeDelaySeconds, this.catalog.settleDelaySeconds);
  }

  /** The end of the last hour that is settled when the clock shows `clock`. */
  settledThrough(clock: number): number {
    return this.calendar.hourAt(Math.max(0, clock - this.catalog.settleDelaySeconds)).start;
  }

  /** An instant in the first period that a subscription touches or has a fee on; NEVER with no subscription. */
  get firstActivity(): number {
    this.first ??= this.held.reduce((first, held) => {
      const { start, end } = held.active;
      if (end <= start || start > first) return first;
      const dated = this.feesOf(held, this.calendar.periodAt(start - 1)).some(({ date }) => date === start);
      return Math.min(first, dated ? start - 1 : start);
    }, NEVER);
    return this.first;
  }

  /** How a SKU is measured in a period: by the definition that governs its last second, else the nearest. */
  skuIn(name: string, period: Range): Sku | undefined {
    const revisions = this.catalogs.of(name);
    const index = governing(revisions, period.end - 1, ({ catalog }) => measuring(own(catalog.skus, name)));
    const defined = revisions.map(({ catalog }) => own(catalog.skus, name));
    return defined.slice(index).find(Boolean) ?? defined.findLast(Boolean);
  }

  /** Undefined for a SKU that was never configured. */
  meter(name: string, period: Period): MeterContext | undefined {
    const sku = this.skuIn(name, period);
    return sku && { period, sku, unitSeconds: sku.per === 'month' ? period.monthSeconds : UNIT_SECONDS[sku.per] };
  }

  /**
   * How usage of one kind is metered. `meter` is undefined if the SKU is unknown or measures another kind, which leaves
   * the usage unpriced. `perUnit` is how much of a stored total makes one unit.
   */
  metering(name: string, measure: Sku['measure'], period: Period): { meter?: MeterContext; perUnit: number } {
    const meter = this.meter(name, period);
    const timed = measure === 'time' || measure === 'duration';
    if (meter?.sku.measure !== measure) return { perUnit: timed ? HOUR_SECONDS : 1 };
    return { meter, perUnit: timed ? meter.unitSeconds : 1 };
  }

  /** The price pieces of a SKU, cut to a range. */
  pieces(sku: string, { start, end }: Range): PricePiece[] {
    return this.schedule(sku)
      .filter((piece) => piece.start < end && piece.end > start)
      .map((piece) => ({ start: Math.max(piece.start, start), end: Math.min(piece.end, end), pricing: piece.pricing }));
  }

  /** The price of a total, if it has one. Usage of another kind than its SKU measures has none. */
  pricingOf({ sku, measure, pieceStart, rate }: UsageTotal, period: Range): Pricing | undefined {
    if (this.skuIn(sku, period)?.measure !== measure) return undefined;
    const pricing = this.schedule(sku).findLast((piece) => piece.start <= pieceStart)?.pricing;
    return pricing && rateNamed(pricing, rate);
  }

  /** The subscriptions of a type whose terms touch a range, earliest expiry first. */
  subscriptions<Type extends Subscription['type']>(type: Type, range: Range, sku?: string): Held<OfType<Type>>[] {
    return this.held.filter(
      (held): held is Held<OfType<Type>> =>
        held.config.type === type &&
        overlapSeconds(held.active, range) > 0 &&
        (sku === undefined || skuOf(held) === sku),
    );
  }

  /** Whether a period's bill can depend on the periods before it. */
  get carriesOver(): boolean {
    return this.held.some((held) => rulesOf(held).exactTerm);
  }

  allowances(sku: string, meter: MeterContext): (Allowance & Pick<Held, 'id' | 'purse'>)[] {
    return this.held.flatMap((held) => {
      const applies = skuOf(held) === sku && overlapSeconds(held.active, meter.period) > 0;
      const allowance = applies ? rulesOf(held).allowance?.(held, meter) : undefined;
      return allowance ? [{ ...allowance, id: held.id, purse: held.purse }] : [];
    });
  }

  /** The fees on a period's invoice, in the order of their dates. */
  fees(period: Period): (Fee & { id: string })[] {
    const named = (held: Held) =>
      this.feesOf(held, period).map((fee) => {
        const label = held.config.description;
        return { ...fee, id: held.id, description: label ? `${label}: ${fee.description}` : fee.description };
      });
    return joinFees(this.held.flatMap(named)).sort((a, b) => a.date - b.date);
  }

  taxRate(period: Period): string | undefined {
    return this.revisions.findLast(({ taxFrom }) => taxFrom < period.end)?.config.taxRate;
  }

  private feesOf(held: Held, period: Period): Fee[] {
    const { governs, active } = held;
    const rules = rulesOf(held);
    const dated = (rules.datedFees?.(held, period) ?? []).filter(
      ({ date }) => date > period.start && date <= period.end && date >= governs.start && date < governs.end,
    );
    const covers = { start: Math.max(active.start, period.start), end: Math.min(active.end, period.end) };
    const fee = covers.start < covers.end ? rules.periodFee?.(held, period) : undefined;
    return fee ? [...dated, { ...fee, date: period.end, covers }] : dated;
  }

  private schedule(sku: string): PricePiece[] {
    let schedule = this.schedules.get(sku);
    if (schedule) return schedule;
    const catalogs = this.catalogs.of(sku);
    const cuts = this.held
      .filter((held) => rulesOf(held).exactTerm && (skuOf(held) ?? sku) === sku)
      .flatMap(({ active }) => [active.start, active.end]);
    const { currency, calendar, revisions: accounts } = this;
    schedule = priceSchedule({ sku, currency, calendar, catalogs, accounts }, cuts);
    if (own(this.catalog.skus, sku)) this.schedules.set(sku, schedule);
    return schedule;
  }
}
