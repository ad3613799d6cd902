import { Calendar, HOUR_SECONDS, overlapSeconds, type Period, type Range } from '@meterline/calendar';
import {
  currencyOf,
  own,
  type AccountConfig,
  type Catalog,
  type LineType,
  type Plan,
  type Pricing,
  type Sku,
  type Subscription,
} from '@meterline/contracts';
import { Fraction, minorDigits } from '@meterline/money';
import { allowancesOf, type NamedAllowance } from './allowances.ts';
import { Catalogs } from './catalogs.ts';
import { governing, inEffect } from './edits.ts';
import { advanceFeeShares, feesOf, planFees, subscriptionFees } from './fees.ts';
import { levelStretchesOf, sharesOfAllowances, stretchAt, type LevelStretch } from './levels.ts';
import { planAt, planStretches, type PlanStretch } from './plans.ts';
import { UNCONFIGURED, endOf, startOf, type AccountRevision, type Profile } from './profile.ts';
import { rateNamed } from './rates.ts';
import { cutPieces, priceSchedule, type PricePiece } from './schedule.ts';
import { leftOfCredit } from './subscriptions/credit.ts';
import { byExpiry, subscriptionVersionsOf, termsIn } from './subscriptions/versions.ts';
import {
  isLevel,
  rulesOf,
  type Drawn,
  type Fee,
  type SubscriptionVersion,
  type MeterContext,
} from './subscriptions/index.ts';
import type { UsageTotal } from './usage-total.ts';

type OfType<Type> = Extract<Subscription, { type: Type }>;

const UNIT_SECONDS = { second: 1, minute: 60, hour: HOUR_SECONDS };

const measuring = (sku: Sku | undefined) =>
  sku && [sku.measure, sku.per, sku.roundUp, sku.minimumSeconds, sku.percentile, sku.sampleSeconds];

const skuOf = ({ config }: SubscriptionVersion) => ('sku' in config ? config.sku : undefined);

const isAccruing = (subscription: SubscriptionVersion) =>
  rulesOf(subscription).accruesByTheHour === true &&
  !('billing' in subscription.config && subscription.config.billing === 'upfront');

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
  /** A subscription that renews is here once, for all its terms. */
  readonly subscriptionVersions: readonly SubscriptionVersion[];
  private readonly schedules = new Map<string, PricePiece[]>();
  private readonly includes = new Map<string, PlanStretch[]>();
  private charged: PlanStretch[] | undefined;
  private first: number | undefined;

  constructor(
    private readonly catalogs: Catalogs,
    readonly profile: Profile,
  ) {
    const latest = profile.revisions.at(-1) ?? UNCONFIGURED;
    const revisions = inEffect(profile.revisions);
    this.revisions = [UNCONFIGURED, ...revisions];
    this.calendar = new Calendar(profile.eras);
    this.catalog = catalogs.latest.catalog;
    this.account = latest.config;
    this.currency = profile.currency ?? currencyOf(this.catalog, this.account);
    this.digits = minorDigits(this.currency);
    this.version = Math.max(catalogs.lastStored.version, latest.version);
    this.end = endOf(profile.revisions, this.calendar);
    this.subscriptionVersions = subscriptionVersionsOf(revisions, this.calendar, this.end);
  }

  /** The terms as they were when `version` was the latest. */
  upTo(version: number): Terms {
    const revisions = this.profile.revisions.filter((revision) => revision.version <= version);
    return new Terms(this.catalogs.upTo(version), { ...this.profile, revisions });
  }

  /** The latest configuration alone, as if no horizon had cut it off. */
  asWritten(): Terms {
    const catalogs = new Catalogs([{ ...this.catalogs.latest, version: 0, from: 0 }]);
    const revisions = inEffect(this.profile.revisions)
      .slice(-1)
      .map((revision) => ({ ...revision, from: 0, horizon: 0 }));
    return new Terms(catalogs, { ...this.profile, revisions });
  }

  get closeDelaySeconds(): number {
    return Math.max(this.catalog.closeDelaySeconds, this.catalog.settleDelaySeconds);
  }

  /** When a period is invoiced. The one in which the account ends waits for the end, and for its last hour to be settled. */
  closeOf(period: Range): number {
    const { end, calendar, catalog, closeDelaySeconds } = this;
    if (end <= period.start || end > period.end) return period.end + closeDelaySeconds;
    return Math.max(end + closeDelaySeconds, calendar.hourAt(end - 1).end + catalog.settleDelaySeconds);
  }

  /** The end of the last hour that is settled when the clock shows `clock`. */
  settledThrough(clock: number): number {
    return this.calendar.hourAt(Math.max(0, clock - this.catalog.settleDelaySeconds)).start;
  }

  /** An instant in the first period that the account's `start` or a subscription touches or has a fee on, or NEVER. */
  get firstActivity(): number {
    this.first ??= this.subscriptionVersions.reduce(
      (first, subscription) => {
        const { start, end } = subscription.active;
        if (end <= start || start > first) return first;
        const period = this.calendar.periodAt(start - 1);
        const dated = termsIn(subscription, period).some((term) =>
          feesOf(term, period).some(({ date }) => date === start),
        );
        return Math.min(first, dated ? start - 1 : start);
      },
      startOf(this.profile.revisions, this.calendar),
    );
    return this.first;
  }

  /** What is billed of a period: an account's last one ends with it, and later ones are empty. */
  billedPart(period: Period): Period {
    return this.end < period.end ? { ...period, end: Math.max(period.start, this.end) } : period;
  }

  /** A period as invoices name it: the account's last one is cut short, and any other is whole. */
  shownPart(period: Period): Period {
    return this.end > period.start ? this.billedPart(period) : period;
  }

  /** How a SKU is measured in a period: by the definition that governs its last second, else the nearest. */
  skuIn(name: string, period: Range): Sku | undefined {
    const revisions = this.catalogs.of(name);
    const index = governing(revisions, period.end - 1, ({ catalog }) => measuring(own(catalog.skus, name)));
    const defined = revisions.map(({ catalog }) => own(catalog.skus, name));
    return defined.slice(index).find(Boolean) ?? defined.findLast(Boolean);
  }

  /** How a SKU is metered in a period, or undefined if it was never configured. */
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

  /** The price pieces of a SKU in a range. A new one also starts where a term or plan that acts on the SKU starts or ends. */
  pieces(sku: string, range: Range): PricePiece[] {
    const exact = this.during(
      range,
      (subscription) => rulesOf(subscription).exactFor?.(subscription.config, sku) ?? false,
    );
    const cuts = [...exact, ...this.planIncludes(sku)].flatMap(({ active }) => [active.start, active.end]);
    return cutPieces(this.schedule(sku), range, cuts);
  }

  /** The price pieces of a SKU in a range, cut only where its prices change. The range may have no end. */
  prices(sku: string, range: Range): PricePiece[] {
    return cutPieces(this.schedule(sku), range, []);
  }

  /** The plan that the latest configuration gives for an instant. */
  planAt(instant: number): string | undefined {
    return planAt(this.account, instant, this.calendar);
  }

  /** When the prices that hold at an instant took effect. */
  pricesSince(sku: string, instant: number): number {
    return this.schedule(sku).findLast(({ start }) => start <= instant)?.start ?? 0;
  }

  /** Whether a total can be billed: at a price, or at the overage rate of a commitment whose term it is in. */
  isPriced(total: UsageTotal, period: Range): boolean {
    const { sku, measure, pieceStart: start } = total;
    if (this.pricingOf(total, period)) return true;
    return (
      this.skuIn(sku, period)?.measure === measure &&
      this.subscriptions('commitment', { start, end: start + 1 }, sku).length > 0
    );
  }

  /** The price of a total, if it has one. Usage of another kind than its SKU measures has none. */
  pricingOf({ sku, measure, pieceStart, rate }: UsageTotal, period: Range): Pricing | undefined {
    if (this.skuIn(sku, period)?.measure !== measure) return undefined;
    const pricing = this.schedule(sku).findLast((piece) => piece.start <= pieceStart)?.pricing;
    return pricing && rateNamed(pricing, rate);
  }

  /** The subscriptions of a type whose terms touch a range, earliest expiry first. */
  subscriptions<Type extends Subscription['type']>(
    type: Type,
    range: Range,
    sku?: string,
  ): SubscriptionVersion<OfType<Type>>[] {
    const wanted = (subscription: SubscriptionVersion) =>
      subscription.config.type === type && (sku === undefined || skuOf(subscription) === sku);
    return this.during(range, wanted) as SubscriptionVersion<OfType<Type>>[];
  }

  /** The terms that touch a range, earliest expiry first. Each renewal is one of its own. */
  during(range: Range, wanted: (subscription: SubscriptionVersion) => boolean = () => true): SubscriptionVersion[] {
    return this.termsIn(range, wanted).filter(({ active }) => overlapSeconds(active, range) > 0);
  }

  /** What the credits in force at an instant have left. */
  unspentCredit(instant: number, drawn: Drawn): Fraction {
    const round = (amount: Fraction) => Fraction.of(amount.toFixed(this.digits));
    const credits = this.subscriptions('credit', { start: instant, end: instant + 1 });
    return Fraction.sum(credits.map((credit) => leftOfCredit(credit, drawn, round)));
  }

  /** Whether a period's bill can depend on the periods before it. */
  get carriesOver(): boolean {
    return this.subscriptionVersions.some((subscription) => rulesOf(subscription).carriesOver);
  }

  /** A SKU's allowances, in the order in which they are drawn on. Each stretch of a level has its share of each. */
  allowances(sku: string, meter: MeterContext): NamedAllowance[] {
    const all = this.allowancesInForce(sku, meter);
    return isLevel(meter.sku) ? sharesOfAllowances(this.levelStretches(sku, meter), all) : all;
  }

  /** The stretches of a period in each of which a level has a figure of its own. There is at least one. */
  levelStretches(sku: string, meter: MeterContext): LevelStretch[] {
    return levelStretchesOf(this.timeIn(meter.period), this.schedule(sku), this.allowancesInForce(sku, meter));
  }

  /** What a total adds to its meter's `used`. For a level that is its stretch's share of it. */
  unitsOf({ sku, measure, pieceStart, quantity }: UsageTotal, period: Period): Fraction {
    const { meter, perUnit } = this.metering(sku, measure, period);
    if (!meter || !isLevel(meter.sku)) return Fraction.of(quantity).over(perUnit);
    return stretchAt(this.levelStretches(sku, meter), pieceStart).share.times(quantity);
  }

  /** The subscriptions' fees on a period's invoice, in the order of their dates. */
  fees(period: Period): (Fee & { id: string })[] {
    return subscriptionFees(
      this.termsIn(period, () => true),
      period,
    );
  }

  /** The savings plans and reservations in a range that are paid for as their hours pass. */
  accruing(range: Range): SubscriptionVersion[] {
    return this.during(range, isAccruing);
  }

  /** Their fees for the time of a period before `until`. */
  accruedFees(period: Period, until: number): (Fee & { id: string })[] {
    const passed = { ...period, end: until };
    return subscriptionFees(this.accruing(passed), passed);
  }

  /** What a period uses up of the fees that are paid in advance, whichever invoice has them. */
  advanceFeeShares(period: Period): { type: LineType; amount: Fraction }[] {
    const billed = this.billedPart(period);
    return this.termsIn(billed, () => true).flatMap((subscription) => advanceFeeShares(subscription, billed));
  }

  /** With no `start`, a plan is in every period: which is the account's first is for the caller to know. */
  planFees(period: Period): Fee[] {
    this.charged ??= this.planStretches(({ fee }) => fee);
    return planFees(this.charged, this.billedPart(period));
  }

  /** The times in which the account's plan has some `figure`. */
  planStretches(figure: (plan: Plan) => string | undefined): PlanStretch[] {
    const { catalogs, revisions: accounts, calendar, currency, end } = this;
    return planStretches({ catalogs, accounts, calendar, currency, end }, figure);
  }

  taxRate(period: Period): string | undefined {
    const { end } = this.shownPart(period);
    return this.revisions.findLast(({ taxFrom }) => taxFrom < end)?.config.taxRate;
  }

  /** The account's time in a period, from its `start` to its `end`. A period that lies outside them is taken whole. */
  private timeIn(period: Period): Range {
    const { end } = this.shownPart(period);
    const start = startOf(this.profile.revisions, this.calendar);
    return { start: start < end ? Math.max(start, period.start) : period.start, end };
  }

  private allowancesInForce(sku: string, meter: MeterContext): NamedAllowance[] {
    const { period } = meter;
    const subscriptions = this.subscriptionVersions
      .filter((one) => skuOf(one) === sku)
      .flatMap((one) => (rulesOf(one).includesAsOneTerm ? one : termsIn(one, period)))
      .filter(({ active }) => overlapSeconds(active, period) > 0);
    return allowancesOf(subscriptions.sort(byExpiry), this.planIncludes(sku), meter);
  }

  private termsIn(range: Range, wanted: (subscription: SubscriptionVersion) => boolean): SubscriptionVersion[] {
    return this.subscriptionVersions
      .flatMap((subscription) => (wanted(subscription) ? termsIn(subscription, range) : []))
      .sort(byExpiry);
  }

  private planIncludes(sku: string): PlanStretch[] {
    return this.remembered(this.includes, sku, () => this.planStretches(({ includes }) => own(includes, sku)));
  }

  private schedule(sku: string): PricePiece[] {
    return this.remembered(this.schedules, sku, () => {
      const { currency, calendar, revisions: accounts } = this;
      return priceSchedule({ sku, currency, calendar, catalogs: this.catalogs.of(sku), accounts });
    });
  }

  /** Producers can name any number of unknown SKUs, so those are not remembered. */
  private remembered<T>(known: Map<string, T>, sku: string, compute: () => T): T {
    const value = known.get(sku) ?? compute();
    if (own(this.catalog.skus, sku)) known.set(sku, value);
    return value;
  }
}
