import type { AllowanceUse } from '@meterline/contracts/responses';
import { unitOf } from '@meterline/rating';
import type { Period } from '@meterline/calendar';
import { usageMeters, type AllowanceType, type InvoiceLine } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';

export interface AllowanceSize {
  subscription: string;
  type: AllowanceType;
  sku: string;
  unit: string;
  /** What it includes in the period. A pack's is for its whole term. */
  size: string;
}

export function allowanceSizes(terms: Terms, period: Period): AllowanceSize[] {
  const skus = new Set([
    ...terms.subscriptionVersions.flatMap(({ config }) => ('sku' in config ? [config.sku] : [])),
    ...Object.values(terms.catalog.plans).flatMap(({ includes = {} }) => Object.keys(includes)),
  ]);
  const sizes = new Map<string, AllowanceSize>();
  for (const sku of skus) {
    const meter = terms.meter(sku, period);
    if (!meter) continue;
    const unit = unitOf(meter.sku.measure, meter.sku);
    for (const { id, type, quantity, lasting } of terms.allowances(sku, meter)) {
      // An edited subscription gives one allowance for each wording.
      const key = `${type}\0${id}\0${sku}`;
      const size = quantity.plus(lasting ? 0 : (sizes.get(key)?.size ?? 0)).toText();
      sizes.set(key, { subscription: id, type, sku, unit, size });
    }
  }
  return [...sizes.values()];
}

export function coveredBy({ sku, subscription, type }: AllowanceSize, lines: readonly InvoiceLine[]): Fraction {
  const covered = usageMeters(lines).flatMap((meter) => (meter.sku === sku ? meter.allowances : []));
  const own = covered.filter((one) => one.subscription === subscription && one.type === type);
  return Fraction.sum(own.map(({ quantity }) => Fraction.of(quantity)));
}

/** The latest term in a period, if the allowance is a pack. */
export const packOf = (terms: Terms, period: Period, { sku, subscription, type }: AllowanceSize) =>
  type === 'pack' ? terms.subscriptions(type, period, sku).findLast(({ id }) => id === subscription) : undefined;

/** `drawn` is what has been taken from each pack, this period included. */
export function allowanceUse(
  terms: Terms,
  period: Period,
  lines: readonly InvoiceLine[],
  drawn: ReadonlyMap<string, Fraction>,
): AllowanceUse[] {
  return allowanceSizes(terms, period).map((allowance) => {
    const used = coveredBy(allowance, lines);
    const pack = packOf(terms, period, allowance);
    const remaining = Fraction.of(allowance.size).minus(pack ? (drawn.get(pack.balanceKey) ?? 0) : used);
    return { ...allowance, used: used.toText(), remaining: remaining.max(0).toText() };
  });
}
