// The price of one SKU for one account, over all time.
import type { Calendar, Range } from '@meterline/calendar';
import { NEVER, own, type Catalog, type PriceList, type Pricing } from '@meterline/contracts';
import type { CatalogRevision } from './catalogs.ts';
import { governing, type Revision } from './edits.ts';
import { hasPrice } from './price-models/index.ts';
import { currencyOf, resolveMoment, type AccountRevision } from './profile.ts';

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

/** `top` replaces the price model and the stopped price, each only if it has one. */
function overlay(base: Pricing, top: Pricing): Pricing {
  const { price, tiers, package: packaged } = hasPrice(top) ? top : base;
  return { price, tiers, package: packaged, stoppedPrice: top.stoppedPrice ?? base.stoppedPrice };
}

class PriceFinder {
  private readonly revisions: Combined[] = [];

  constructor(private readonly sources: PriceSources) {
    const { catalogs, accounts } = sources;
    for (const { version, from } of [...catalogs, ...accounts].sort((a, b) => a.version - b.version)) {
      const catalog = catalogs.findLast((one) => one.version <= version)?.catalog;
      const account = accounts.findLast((one) => one.version <= version);
      if (catalog && account) this.revisions.push({ version, from, catalog, account });
    }
  }

  /** Every instant at which the price might change. */
  breaks(): number[] {
    const { sku, calendar } = this.sources;
    return this.revisions.flatMap(({ from, catalog, account }) => {
      const owned = this.ownPrices(account);
      const lists = [own(catalog.skus, sku), this.planPrices(catalog, account), ...owned];
      const moments = [
        ...lists.flatMap((list) => list?.changes ?? []).map((change) => change.from),
        ...owned.flatMap(({ until }) => until ?? []),
      ];
      const pinEnds = account.formerPins.map(({ until }) => until);
      return [from, ...pinEnds, ...moments.map((moment) => resolveMoment(moment, calendar))];
    });
  }

  /** Usage that had no price takes the first one that it is given, however long ago it was. */
  at(instant: number): Pricing | undefined {
    for (const revision of this.revisions.slice(
      governing(this.revisions, instant, (one) => this.under(one, instant)),
    )) {
      if (currencyOf(revision.catalog, revision.account.config) !== this.sources.currency) continue;
      const pricing = this.under(revision, instant);
      if (hasPrice(pricing)) return pricing;
    }
    return undefined;
  }

  private under(revision: Combined, instant: number): Pricing {
    const { calendar } = this.sources;
    const list = this.listPrice(revision, instant);
    const owned = this.ownPrices(revision.account).find(
      ({ until }) => until === undefined || instant < resolveMoment(until, calendar),
    );
    return this.withChanges(list, owned, instant);
  }

  private listPrice({ version, catalog, account }: Combined, instant: number): Pricing {
    const pin = account.formerPins.find(({ until }) => instant < until)?.asOf ?? account.config.pricesAsOf;
    const asOf = pin === undefined ? NEVER : resolveMoment(pin, this.sources.calendar);
    if (asOf <= instant) {
      const known = this.sources.catalogs.filter((one) => one.version <= version);
      for (const then of known.slice(governing(known, asOf, (one) => this.catalogPrice(one.catalog, account, asOf)))) {
        if (currencyOf(then.catalog, account.config) !== this.sources.currency) continue;
        const pinned = this.catalogPrice(then.catalog, account, asOf);
        if (hasPrice(pinned)) return pinned;
      }
    }
    return this.catalogPrice(catalog, account, instant);
  }

  private catalogPrice(catalog: Catalog, account: AccountRevision, instant: number): Pricing {
    const base = catalog.currency === this.sources.currency ? own(catalog.skus, this.sources.sku) : undefined;
    return this.withChanges(this.withChanges({}, base, instant), this.planPrices(catalog, account), instant);
  }

  private withChanges(base: Pricing, list: PriceList | undefined, instant: number): Pricing {
    if (!list) return base;
    return (list.changes ?? [])
      .map((change) => ({ change, from: resolveMoment(change.from, this.sources.calendar) }))
      .filter(({ from }) => from <= instant)
      .sort((a, b) => a.from - b.from)
      .reduce((pricing, { change }) => overlay(pricing, change), overlay(base, list));
  }

  private planPrices(catalog: Catalog, { config: { plan } }: AccountRevision): PriceList | undefined {
    return plan === undefined ? undefined : own(own(catalog.plans, plan)?.prices, this.sources.sku);
  }

  private ownPrices({ config, formerPrices }: AccountRevision) {
    const { sku } = this.sources;
    const current = own(config.prices, sku);
    return [...formerPrices.filter(([name]) => name === sku).map(([, price]) => price), ...(current ? [current] : [])];
  }
}

/** Pieces that tile time. A new one starts where the price changes, and at each of `cuts`. */
export function priceSchedule(sources: PriceSources, cuts: readonly number[]): PricePiece[] {
  const finder = new PriceFinder(sources);
  const pieces: { start: number; end: number; pricing: Pricing | undefined }[] = [];
  const starts = [...new Set([0, ...finder.breaks(), ...cuts])].filter((start) => start >= 0 && start < NEVER);
  for (const start of starts.sort((a, b) => a - b)) {
    const pricing = finder.at(start);
    const last = pieces.at(-1);
    if (last && !cuts.includes(start) && JSON.stringify(last.pricing) === JSON.stringify(pricing)) continue;
    if (last) last.end = start;
    pieces.push({ start, end: NEVER, pricing });
  }
  return pieces;
}
