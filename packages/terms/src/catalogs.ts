import { DEFAULT_CATALOG, own, type Catalog } from '@meterline/contracts';
import { inEffect, type Revision } from './edits.ts';

export interface CatalogRevision extends Revision {
  catalog: Catalog;
  /** Longer values of `acceptLateDays` that were replaced, and hold for a little longer. */
  formerLateDays?: { days: number; until: number }[];
}

const ORIGIN: CatalogRevision = { version: 0, from: 0, catalog: DEFAULT_CATALOG };

/** Every catalog that a shard has had. It never changes: `with` and `upTo` give new ones. */
export class Catalogs {
  private readonly bySku = new Map<string, CatalogRevision[]>();
  private readonly byPlan = new Map<string, CatalogRevision[]>();
  /** Those that are in effect. */
  readonly revisions: readonly CatalogRevision[];
  readonly latest: CatalogRevision;
  /** As `latest`, unless the last edit was a rollback or revert. */
  readonly lastStored: CatalogRevision;

  constructor(readonly stored: readonly CatalogRevision[] = [ORIGIN]) {
    this.revisions = inEffect(stored);
    this.latest = this.revisions.at(-1) ?? ORIGIN;
    this.lastStored = stored.at(-1) ?? ORIGIN;
  }

  with(revision: CatalogRevision): Catalogs {
    return new Catalogs([...this.stored, revision]);
  }

  upTo(version: number): Catalogs {
    return version >= this.lastStored.version
      ? this
      : new Catalogs(this.stored.filter((one) => one.version <= version));
  }

  /** The `acceptLateDays` that holds when the clock shows `now`. */
  lateDaysAt(now: number): number {
    const { catalog, formerLateDays } = this.lastStored;
    if (!formerLateDays) return catalog.acceptLateDays;
    return Math.max(catalog.acceptLateDays, ...formerLateDays.map(({ days, until }) => (now < until ? days : 0)));
  }

  /** The revisions in which anything about a SKU changed. */
  of(sku: string): CatalogRevision[] {
    let changed = this.bySku.get(sku);
    if (changed) return changed;
    const facts = this.revisions.map(({ catalog: { currency, skus, plans } }) => {
      const planned = Object.entries(plans).map(([name, plan]) => [name, plan.currency, own(plan.prices, sku)]);
      return own(skus, sku) && JSON.stringify([currency, own(skus, sku), planned]);
    });
    changed = this.revisions.filter((_, index) => index === 0 || facts[index] !== facts[index - 1]);
    // Producers can name any number of unknown SKUs, so those are not remembered.
    if (facts.some(Boolean)) this.bySku.set(sku, changed);
    return changed;
  }

  /** The revisions that define a plan, as far as its currency, fee or allowances changed in them. */
  ofPlan(name: string): CatalogRevision[] {
    let changed = this.byPlan.get(name);
    if (changed) return changed;
    const defining = this.revisions.filter(({ catalog }) => own(catalog.plans, name));
    const facts = defining.map(({ catalog }) =>
      JSON.stringify([catalog.currency, { ...own(catalog.plans, name), prices: null }]),
    );
    this.byPlan.set(name, (changed = defining.filter((_, index) => facts[index] !== facts[index - 1])));
    return changed;
  }
}
