// What an edit changed, found by comparing the terms before and after it.
import { intersect, overlapSeconds, type Period, type Range } from '@meterline/calendar';
import { NEVER, own } from '@meterline/contracts';
import { startOf } from './profile.ts';
import { isLevel, type SubscriptionVersion } from './subscriptions/index.ts';
import type { Terms } from './terms.ts';

const differ = (a: unknown, b: unknown) => JSON.stringify(a) !== JSON.stringify(b);

/** The earliest start among the entries that only one list has. */
function earliestOddOne<T extends { start: number }>(a: readonly T[], b: readonly T[]): number {
  const alone = (list: readonly T[], other: readonly T[]) =>
    list.filter((one) => other.every((two) => differ(one, two)));
  return Math.min(NEVER, ...[...alone(a, b), ...alone(b, a)].map(({ start }) => start));
}

/** The instant from which a period's hours of one SKU must be settled again, or NEVER. */
export function firstDifference(before: Terms, after: Terms, sku: string, period: Period): number {
  const inputs = (terms: Terms) => {
    const { measure, per, roundUp, dimensions, minimumSeconds, percentile, sampleSeconds } =
      terms.skuIn(sku, period) ?? {};
    const meter = terms.meter(sku, period);
    // A stretch's figure can rest on any earlier hour, and its share on every other stretch.
    const stretches = meter && isLevel(meter.sku) ? terms.levelStretches(sku, meter) : [];
    const savings = terms.subscriptions('savings-plan', period);
    // What one plan has left for this SKU depends on the other plans, and on the prices of all their SKUs.
    const shared = savings.some(({ config }) => own(config.rates, sku) !== undefined) ? savings : [];
    const skus = new Set([sku, ...shared.flatMap(({ config }) => Object.keys(config.rates))]);
    return [
      { start: period.start, measure, per, roundUp, dimensions, minimumSeconds, percentile, sampleSeconds },
      { start: period.start, stretches: stretches.map(({ start, end, pricing }) => [start, end, pricing]) },
      { start: period.start, currency: terms.currency },
      ...(terms.end < period.end ? [{ start: Math.max(terms.end, period.start), ended: true }] : []),
      ...[...skus].flatMap((name) =>
        terms.pieces(name, period).map(({ start, pricing }) => ({ start, name, pricing })),
      ),
      ...terms.subscriptions('reservation', period, sku).map((subscription) => ({
        ...intersect(subscription.active, period),
        id: subscription.id,
        count: subscription.config.count,
      })),
      ...shared.map((subscription) => ({
        ...intersect(subscription.active, period),
        id: subscription.id,
        hourly: subscription.config.hourly,
        rates: subscription.config.rates,
      })),
    ];
  };
  return earliestOddOne<{ start: number }>(inputs(before), inputs(after));
}

function subscriptionsBefore(terms: Terms, horizon: number): unknown[] {
  // A license is all in its fees, so a change of seats after the horizon is no edit of the past.
  const facts: unknown[] = terms.subscriptionVersions
    .filter(({ config, term }) => config.type !== 'license' && term.start < horizon)
    .map(({ id, config, term }) => [
      id,
      { ...config, months: undefined, renew: undefined, renewUntil: undefined, description: undefined },
      Math.min(term.end, horizon),
    ])
    .sort((a, b) => (String(a[0]) < String(b[0]) ? -1 : 1));
  for (let at = terms.firstActivity; at < horizon;) {
    const period = terms.calendar.periodAt(at);
    const fees = terms.fees(period).filter(({ date }) => date < horizon);
    facts.push(...fees.map((fee) => [fee.id, fee.date, fee.quantity.times(fee.unitPrice).toText()].join()).sort());
    at = period.end;
  }
  return facts;
}

function plansDuring(terms: Terms, past: Range): unknown[] {
  return terms
    .planStretches(({ fee, includes }) => ((fee ?? includes) ? JSON.stringify([fee, includes]) : undefined))
    .filter(({ active }) => overlapSeconds(active, past) > 0)
    .map(({ figure, active }) => [figure, intersect(active, past)]);
}

const lifeBefore = ({ profile, calendar, end }: Terms, horizon: number) =>
  [startOf(profile.revisions, calendar), end].map((instant) => Math.min(instant, horizon));

/** Whether an edit adds a subscription, or sets a start or an end, behind the horizon. These keep their own dates. */
export function addsBefore(before: Terms, after: Terms, horizon: number): boolean {
  const isNew = ({ id }: SubscriptionVersion) =>
    !before.subscriptionVersions.some((subscription) => subscription.id === id);
  if (after.subscriptionVersions.some((subscription) => subscription.term.start < horizon && isNew(subscription)))
    return true;
  return differ(lifeBefore(before.asWritten(), horizon), lifeBefore(after.asWritten(), horizon));
}

/** Whether an edit, as written, would have changed the bill of `past`: an account's time behind the horizon. */
export const editReachesBefore = (before: Terms, after: Terms, skus: readonly string[], past: Range) =>
  billsDiffer(before.asWritten(), after.asWritten(), skus, past);

/** Whether two terms would bill an account's time up to `past.end` differently. */
export function billsDiffer(was: Terms, is: Terms, skus: readonly string[], past: Range): boolean {
  if (differ(lifeBefore(was, past.end), lifeBefore(is, past.end))) return true;
  const edited = differ(was.account.subscriptions, is.account.subscriptions);
  if (edited && differ(subscriptionsBefore(was, past.end), subscriptionsBefore(is, past.end))) return true;
  if (past.start >= past.end) return false;
  if (differ(plansDuring(was, past), plansDuring(is, past))) return true;
  const repriced = (sku: string) =>
    was
      .prices(sku, past)
      .some((piece) => piece.pricing && is.prices(sku, piece).some(({ pricing }) => differ(pricing, piece.pricing)));
  return skus.some(repriced);
}
