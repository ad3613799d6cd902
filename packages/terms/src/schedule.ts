// The price of one SKU for one account, over all time.
import type { Calendar, Range } from '@meterline/calendar';
import {
  NEVER,
  currencyOf,
  hasPrice,
  own,
  plansOf,
  same,
  type Catalog,
  type PriceList,
  type Pricing,
} from '@meterline/contracts';
import type { CatalogRevision } from './catalogs.ts';
import { governing, type Revision } from './edits.ts';
import { planAt, planMoments } from './plans.ts';
import { resolveMoment, type AccountRevision } from './profile.ts';
import { inheritStopped, type ScheduledPricing } from './rates.ts';

/** A stretch of time within which usage is priced and netted alike. `pricing` is undefined where there is no price. */
export interface PricePiece extends Range {
  readonly pricing: Pricing | undefined;
}

export interface PriceSources {
  sku: string;
  currency: string;
  calendar: Calendar;
  catalogs: readonly CatalogRevision[];
  accounts: readonly AccountRevision[];
}

interface Combined extends Revision {
  catalog: Catalog;
  account: AccountRevision;
}

/** Prices while they are being laid over each other. The stopped price stays as written until the end. */
interface Layered extends Pricing {
  /** Whether the price was replaced since the stopped price was given. */
  inherited?: boolean;
}

/** `top` replaces the price model, the rates and the stopped price, each only if it has them. */
function overlay(base: Layered, top: Pricing): Layered {
  const { price, tiers, package: packaged } = hasPrice(top) ? top : base;
  const inherited = top.stoppedPrice === undefined && (hasPrice(top) || base.inherited);
  const stoppedPrice = top.stoppedPrice ?? base.stoppedPrice;
  return { price, tiers, package: packaged, stoppedPrice, rates: top.rates ?? base.rates, inherited };
}

function finished({ inherited, rates, ...price }: Layered): Pricing {
  const written = price.stoppedPrice;
  const stoppedPrice = inherited ? inheritStopped({ price: price.price }, written) : written;
  if (!rates?.length) return { ...price, stoppedPrice };
  return {
    ...price,
    stoppedPrice,
    rates: rates.map((rate) => ({ ...rate, stoppedPrice: inheritStopped(rate, written) })),
  };
}

const pricesAnything = (pricing: Pricing) => hasPrice(pricing) || Boolean(pricing.rates?.length);

class PriceFinder {
  private readonly revisions: Combined[] = [];

  constructor(private readonly sources: PriceSources) {
    const { catalogs, accounts } = sources;
    const all = [...catalogs, ...accounts].sort((a, b) => a.version - b.version || a.from - b.from);
    for (const { version, from } of all) {
      if (version === this.revisions.at(-1)?.version) continue;
      const catalog = catalogs.findLast((one) => one.version <= version)?.catalog;
      const account = accounts.findLast((one) => one.version <= version);
      if (catalog && account) this.revisions.push({ version, from, catalog, account });
    }
  }

  /** Every instant at which the price might change. */
  breaks(): number[] {
    const { sku, calendar, catalogs } = this.sources;
    const breaks = this.revisions.flatMap(({ from, catalog, account }) => {
      const owned = this.ownPrices(account);
      const planned = plansOf(account.config).map((plan) => this.planPrices(catalog, plan));
      const lists = [own(catalog.skus, sku), ...planned, ...owned].flatMap((list) => list ?? []);
      const changes = lists.flatMap((list) => list.changes ?? []);
      const rates = [...lists, ...changes].flatMap((list) => list.rates ?? []);
      const moments = [
        ...[...changes, ...rates.flatMap((rate) => rate.changes ?? [])].map((change) => change.from),
        ...owned.flatMap(({ until }) => until ?? []),
        ...planMoments(account.config),
      ];
      const pinEnds = account.formerPins.map(({ until }) => until);
      return [from, ...pinEnds, ...moments.map((moment) => resolveMoment(moment, calendar))];
    });
    return [...breaks, ...catalogs.map(({ from }) => from)];
  }

  /** Usage that had no price takes the first one that it is given, however long ago it was. */
  at(instant: number): Pricing | undefined {
    const says = (revision: Combined) => this.under(this.asItStood(revision, instant), instant);
    const found: Pricing[] = [];
    for (const revision of this.candidates(governing(this.revisions, instant, says), instant)) {
      if (currencyOf(revision.catalog, revision.account.config) !== this.sources.currency) continue;
      const pricing = this.under(revision, instant);
      if (pricesAnything(pricing) && !same(pricing, found.at(-1))) found.push(pricing);
      if (hasPrice(pricing)) break;
    }
    return found.reduceRight<ScheduledPricing | undefined>(
      (otherwise, one) => (otherwise ? { ...one, otherwise } : one),
      undefined,
    );
  }

  /** The revisions from one on, each as it stood at an instant and then as it was written. */
  private *candidates(first: number, instant: number): Generator<Combined> {
    for (const revision of this.revisions.slice(first)) yield* new Set([this.asItStood(revision, instant), revision]);
  }

  /** A dated edit of the catalog keeps its date for an account that opens, or changes its plan, afterwards. */
  private asItStood(revision: Combined, instant: number): Combined {
    const known = this.sources.catalogs.filter(({ version }) => version <= revision.version);
    if (!known.some(({ from, horizon }) => horizon !== undefined && from > instant)) return revision;
    const plan = planAt(revision.account.config, instant, this.sources.calendar);
    const says = ({ catalog }: CatalogRevision) => this.catalogPrice(catalog, plan, instant);
    const { catalog } = known[governing(known, instant, says)] as CatalogRevision;
    return plan === undefined || own(catalog.plans, plan) ? { ...revision, catalog } : revision;
  }

  private under(revision: Combined, instant: number): Pricing {
    const { calendar } = this.sources;
    const list = this.listPrice(revision, instant);
    const owned = this.ownPrices(revision.account).find(
      ({ until }) => until === undefined || instant < resolveMoment(until, calendar),
    );
    return finished(this.withList(list, owned, instant));
  }

  private listPrice({ version, catalog, account }: Combined, instant: number): Layered {
    const { calendar } = this.sources;
    const plan = planAt(account.config, instant, calendar);
    const pin = account.formerPins.find(({ until }) => instant < until)?.asOf ?? account.config.pricesAsOf;
    const asOf = pin === undefined ? NEVER : resolveMoment(pin, calendar);
    if (asOf <= instant) {
      const known = this.sources.catalogs.filter((one) => one.version <= version);
      const says = (then: CatalogRevision) => this.catalogPrice(then.catalog, plan, asOf);
      for (const then of known.slice(governing(known, asOf, says))) {
        if (currencyOf(then.catalog, account.config) !== this.sources.currency) continue;
        // A plan that was made after the pinned moment gives its first prices.
        if (plan !== undefined && !own(then.catalog.plans, plan)) continue;
        if (pricesAnything(says(then))) return says(then);
      }
    }
    return this.catalogPrice(catalog, plan, instant);
  }

  private catalogPrice(catalog: Catalog, plan: string | undefined, instant: number): Layered {
    const base = catalog.currency === this.sources.currency ? own(catalog.skus, this.sources.sku) : undefined;
    return this.withList(this.withList({}, base, instant), this.planPrices(catalog, plan), instant);
  }

  /** A list that gives a price replaces the rates too. One that gives only rates keeps the price, as a change does. */
  private withList(base: Layered, list: PriceList | undefined, instant: number): Layered {
    if (!list) return base;
    const layers = this.inForce(list, instant).map((layer): Pricing => {
      const rates = layer.rates?.map((rate) => ({
        where: rate.where,
        ...finished(this.inForce(rate, instant).reduce(overlay, {})),
      }));
      return { ...layer, rates };
    });
    return layers.reduce(overlay, layers.some(hasPrice) ? { stoppedPrice: base.stoppedPrice } : base);
  }

  /** A price list, and those of its changes that have come by an instant. */
  private inForce(list: PriceList, instant: number): Pricing[] {
    const come = (list.changes ?? [])
      .map((change) => ({ change, from: resolveMoment(change.from, this.sources.calendar) }))
      .filter(({ from }) => from <= instant)
      .sort((a, b) => a.from - b.from);
    return [list, ...come.map(({ change }) => change)];
  }

  private planPrices(catalog: Catalog, plan: string | undefined): PriceList | undefined {
    return plan === undefined ? undefined : own(own(catalog.plans, plan)?.prices, this.sources.sku);
  }

  private ownPrices({ config, formerPrices }: AccountRevision) {
    const { sku } = this.sources;
    const current = own(config.prices, sku);
    return [...formerPrices.filter(([name]) => name === sku).map(([, price]) => price), ...(current ? [current] : [])];
  }
}

/** Pieces that tile time. A new one starts where the price changes. */
export function priceSchedule(sources: PriceSources): PricePiece[] {
  const finder = new PriceFinder(sources);
  const pieces: { start: number; end: number; pricing: Pricing | undefined }[] = [];
  const starts = [...new Set([0, ...finder.breaks()])].filter((start) => start >= 0 && start < NEVER);
  for (const start of starts.sort((a, b) => a - b)) {
    const pricing = finder.at(start);
    const last = pieces.at(-1);
    if (last && same(last.pricing, pricing)) continue;
    if (last) last.end = start;
    pieces.push({ start, end: NEVER, pricing });
  }
  return pieces;
}

/** The part of a schedule that lies in a range, with a new piece at each of `cuts`. */
export function cutPieces(schedule: readonly PricePiece[], range: Range, cuts: readonly number[]): PricePiece[] {
  const pieces: PricePiece[] = [];
  for (const { pricing, ...piece } of schedule) {
    const end = Math.min(piece.end, range.end);
    for (let start = Math.max(piece.start, range.start); start < end;) {
      const next = cuts.reduce((first, cut) => (cut > start && cut < first ? cut : first), end);
      pieces.push({ start, end: next, pricing });
      start = next;
    }
  }
  return pieces;
}
