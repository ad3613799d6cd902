import { addMonths, formatDate, parseDate } from '@meterline/calendar';
import { Decimal } from '@meterline/money';
import { own } from '../order.ts';
import { quote } from '../rejection.ts';
import { checkSteps, knownSku, unknownName, type Scope } from './check-prices.ts';
import { CYCLE_MONTHS } from './defaults.ts';
import type { ConfigPath, Report } from './problems.ts';
import type { Discount, License, SavingsPlan, Subscription } from './types.ts';

// Dates are YYYY-MM-DD, so their order as text is their order in time.

type Subscriptions = Record<string, Subscription>;

function checkParent(addOn: License, name: string, all: Subscriptions, path: ConfigPath, report: Report): void {
  const parent = own(all, name);
  const at = [...path, 'parent'];
  if (!parent) {
    const others = Object.entries(all).filter(([, other]) => other !== addOn);
    return report(at, unknownName('subscription', name, Object.fromEntries(others)));
  }
  if (parent.type !== 'license') return report(at, `must name a license, but ${quote(name)} is a ${parent.type}`);
  if (parent.parent !== undefined) return report(at, `must not name an add-on, but ${quote(name)} has a parent`);
  if (addOn.start < parent.start) report([...path, 'start'], `is before its parent's start, ${parent.start}`);
  const cycle = parent.cycle ?? 'monthly';
  if ((addOn.cycle ?? cycle) !== cycle) report([...path, 'cycle'], `must be its parent's, ${cycle}, or be left out`);
}

/** The end of the term that a license is bound to on a date. On the day of a renewal it is free. */
function committedUntil({ start, months, renew, renewUntil = '9999' }: License, date: string): string {
  if (months === undefined) return start;
  for (let terms = 1; ; terms++) {
    const end = formatDate(addMonths(parseDate(start) ?? 0, terms * months));
    if (!renew || end >= date || end >= renewUntil) return end;
  }
}

function checkChanges(license: License, path: ConfigPath, report: Report): void {
  const { start, quantity, changes = [] } = license;
  let [previous, seats, cancelled] = ['', quantity, false];
  for (const [index, change] of changes.entries()) {
    const at = [...path, 'changes', index];
    const termEnd = committedUntil(license, change.date);
    const committed = `but a license with months is committed until ${termEnd}`;
    if (change.quantity === undefined && !change.status) report(at, 'changes nothing; give it quantity or status');
    if (change.date < start) report([...at, 'date'], `is before the license's start, ${start}`);
    else if (change.date <= previous) report([...at, 'date'], 'must be later than the change before it');
    else if (cancelled) report(at, 'comes after the license was cancelled; add a new license instead');
    else if (change.date < termEnd) {
      if (change.status && change.status !== 'active') report([...at, 'status'], `is ${change.status}, ${committed}`);
      if (new Decimal(change.quantity ?? seats).lt(seats)) report([...at, 'quantity'], `cuts seats, ${committed}`);
    }
    previous = change.date;
    seats = change.quantity ?? seats;
    cancelled ||= change.status === 'cancelled';
  }
}

function checkLicense(license: License, all: Subscriptions, path: ConfigPath, report: Report): void {
  const { parent, cycle = 'monthly', months = 0 } = license;
  if (parent !== undefined) checkParent(license, parent, all, path, report);
  else if (months % CYCLE_MONTHS[cycle] !== 0) {
    report(
      [...path, 'months'],
      `must be a multiple of ${CYCLE_MONTHS[cycle]} on a license whose cycle is ${cycle}, not ${months}`,
    );
  }
  checkChanges(license, path, report);
}

function checkTerm(subscription: Subscription, path: ConfigPath, report: Report): void {
  const { type, start, months, renew, renewUntil } = subscription;
  if (months === undefined && 'billing' in subscription && subscription.billing === 'upfront') {
    report([...path, 'months'], `is missing; a ${type} that is billed upfront needs a term`);
  } else if (months === undefined && renew) report([...path, 'months'], 'is missing; only a term can be renewed');
  if (renewUntil === undefined) return;
  if (renew === undefined) report([...path, 'renewUntil'], 'needs renew: true');
  else if (renewUntil <= start) report([...path, 'renewUntil'], `must be later than start, ${start}`);
}

function checkSavingsPlan({ rates }: SavingsPlan, path: ConfigPath, scope: Scope): void {
  if (Object.keys(rates).length === 0) scope.report(path, 'must name at least one SKU');
  for (const [name, rate] of Object.entries(rates)) {
    const { measure = 'time' } = knownSku(name, [...path, name], scope) ?? {};
    if (rate === '0') scope.report([...path, name], 'must be above 0');
    if (measure === 'time' || measure === 'sum' || measure === 'duration') continue;
    scope.report([...path, name], `has the measure ${measure}, but a savings plan covers time, sum or duration`);
  }
}

function checkDiscount({ percent, skus }: Discount, path: ConfigPath, scope: Scope): void {
  if (new Decimal(percent).gt(100)) scope.report([...path, 'percent'], `must be at most 100, not ${percent}`);
  if (skus?.length === 0) scope.report([...path, 'skus'], 'must name at least one SKU; leave it out for all');
  for (const [index, name] of (skus ?? []).entries()) knownSku(name, [...path, 'skus', index], scope);
}

export function checkSubscriptions(all: Subscriptions, parentPath: ConfigPath, scope: Scope): void {
  const { report } = scope;
  for (const [name, subscription] of Object.entries(all)) {
    const path = [...parentPath, name];
    const { type } = subscription;
    checkTerm(subscription, path, report);
    if (type === 'license') checkLicense(subscription, all, path, report);
    if (type === 'savings-plan') checkSavingsPlan(subscription, [...path, 'rates'], scope);
    if (type === 'discount') checkDiscount(subscription, path, scope);
    if (type === 'surcharge') checkSteps(subscription.steps, [...path, 'steps'], report);
    const sku = 'sku' in subscription ? knownSku(subscription.sku, [...path, 'sku'], scope) : undefined;
    if (sku && (type === 'pool' || type === 'reservation') && sku.measure !== 'time') {
      report([...path, 'sku'], `has the measure ${sku.measure}, but a ${type} covers time; use a commitment or a pack`);
    }
  }
}
