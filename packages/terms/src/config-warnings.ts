// Subscriptions that are valid, and are billed as written, but are unlikely to be what was meant.
import { HOUR_SECONDS, formatDate } from '@meterline/calendar';
import { NEVER, quote, type License, type Pricing, type Warning } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { priceModel } from './price-models/index.ts';
import { everyPrice, rateNamed } from './rates.ts';
import { termDays, toDay } from './subscriptions/days.ts';
import { termsIn } from './subscriptions/versions.ts';
import { rulesOf, type SubscriptionVersion } from './subscriptions/index.ts';
import type { Terms } from './terms.ts';

export interface ConfigWarning extends Warning {
  /** The instant from which it affects the bill. */
  at: number;
  /** What tells it apart from the other warnings of its code about the same subscription. */
  about: string;
}

/** The most that a unit can cost on demand, so that no tier or rate raises a false alarm. */
function dearest(pricing: Pricing): Fraction {
  const prices = everyPrice(pricing).flatMap(
    (one) => one.tiers?.steps.map(({ price }) => Fraction.of(price)) ?? priceModel(one).listPrice,
  );
  return prices.reduce((most, price) => most.max(price), Fraction.ZERO);
}

/** `rate` is for holding a unit for `per`, or else for one unit of the meter. */
function dearerThanList(
  terms: Terms,
  subscription: SubscriptionVersion,
  sku: string,
  rate: string,
  per?: 'hour' | 'month',
): ConfigWarning[] {
  for (const { start, pricing } of terms.prices(sku, subscription.active)) {
    const meter = terms.meter(sku, terms.calendar.periodAt(start));
    if (!pricing || !meter) continue;
    const seconds = per === 'month' ? meter.period.monthSeconds : per ? HOUR_SECONDS : meter.unitSeconds;
    // A savings plan takes the same percentage off every rate, so the SKU's own price decides.
    const ownPrice = subscription.config.type === 'savings-plan' ? rateNamed(pricing, '')?.price : undefined;
    const list = (ownPrice && ownPrice !== '0' ? Fraction.of(ownPrice) : dearest(pricing))
      .times(seconds)
      .over(meter.unitSeconds);
    if (list.compare(rate) >= 0) continue;
    const hint =
      per && per !== meter.sku.per ? ` The SKU is priced by the ${meter.sku.per}: check the reservation's "per".` : '';
    const unit = per ? `unit-${per}` : 'unit';
    const message = `Subscription ${quote(subscription.id)} pays ${rate} a ${unit} for ${quote(sku)}, which costs ${list.toText()} on demand from ${terms.calendar.format(start)}. It is billed as written.${hint}`;
    return [
      { code: 'dearer_than_list', message, sku, subscription: subscription.id, at: start, about: `${sku} ${rate}` },
    ];
  }
  return [];
}

function neverInForce({ id, term }: SubscriptionVersion, what: string, why: string): ConfigWarning {
  const message = `${what} subscription ${quote(id)} has no effect and is not billed: ${why}.`;
  return { code: 'never_in_force', message, subscription: id, at: term.start, about: what };
}

/** The first day on which a license is over for good. */
function lastingUntil(license: License): number {
  const cancelled = license.changes?.find(({ status }) => status === 'cancelled');
  return Math.min(termDays(license).end, cancelled ? toDay(cancelled.date) : Infinity);
}

function licenseWarnings(subscription: SubscriptionVersion, license: License): ConfigWarning[] {
  const parentEnd = subscription.parent?.type === 'license' ? lastingUntil(subscription.parent) : Infinity;
  if (toDay(license.start) >= parentEnd)
    return [neverInForce(subscription, 'The', `its parent ends on ${formatDate(parentEnd)}`)];
  const end = Math.min(termDays(license).end, parentEnd);
  return (license.changes ?? [])
    .filter(({ date, quantity, status }) => toDay(date) >= end && (status ? status === 'active' : quantity !== '0'))
    .map(({ date }) =>
      neverInForce(
        subscription,
        `The change on ${date} to`,
        `the license ends on ${formatDate(end)}. Raise "months", or set "renew"`,
      ),
    );
}

/** What a fee that is paid in advance was for. A license corrects its seats and its term by itself. */
function boughtOf({ config }: SubscriptionVersion): string {
  if (config.type === 'license') return [config.start, config.cycle ?? 'monthly'].join();
  const amounts = ['quantity' in config && config.quantity, 'count' in config && config.count];
  return [config.start, config.months, 'billing' in config && config.billing, ...amounts].join();
}

/** When the term that holds at an instant was charged for in advance, if that was before then. */
function paidBefore(subscription: SubscriptionVersion, instant: number): number | undefined {
  const current = termsIn(subscription, { start: instant, end: instant }).find(
    ({ term }) => term.start < instant && instant < term.end,
  );
  if (!current) return undefined;
  const fees = rulesOf(current).datedFees?.(current, subscription.calendar.periodAt(current.term.start - 1));
  return fees?.length ? current.term.start : undefined;
}

/** A dated edit that changes what was bought in advance comes after the fee for it. */
function unpaidChange({ calendar }: Terms, subscription: SubscriptionVersion): ConfigWarning[] {
  const { earlier, dated, governs } = subscription;
  if (!earlier || !dated || (boughtOf(subscription) === boughtOf(earlier) && subscription.term.end > governs.start))
    return [];
  const paid = paidBefore(subscription, governs.start) ?? paidBefore(earlier, governs.start);
  if (paid === undefined) return [];
  const why = `the term is paid in advance from ${calendar.format(paid)}, before the edit takes effect. Add a subscription or a charge for the difference`;
  const what = `The change of fee from ${calendar.format(governs.start)} of`;
  return [{ ...neverInForce(subscription, what, why), at: governs.start }];
}

function warningsAbout(terms: Terms, subscription: SubscriptionVersion): ConfigWarning[] {
  const { config, term } = subscription;
  if (term.start >= terms.end)
    return [neverInForce(subscription, 'The', `the account ends at ${terms.calendar.format(terms.end)}`)];
  if (config.type === 'license') return licenseWarnings(subscription, config);
  if (config.type === 'reservation')
    return dearerThanList(terms, subscription, config.sku, config.rate, config.per ?? 'hour');
  if (config.type !== 'savings-plan') return [];
  return Object.entries(config.rates).flatMap(([sku, rate]) => dearerThanList(terms, subscription, sku, rate));
}

/** The warnings about the latest version of each subscription. */
export const configWarningsOf = (terms: Terms): ConfigWarning[] =>
  terms.subscriptionVersions
    .filter(({ governs }) => governs.end === NEVER)
    .flatMap((subscription) => [...warningsAbout(terms, subscription), ...unpaidChange(terms, subscription)]);
