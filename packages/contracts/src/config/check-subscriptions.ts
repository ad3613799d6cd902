import { addMonths, formatDate, parseDate } from '@meterline/calendar';
import { Decimal } from '@meterline/money';
import { own } from '../order.ts';
import { quote } from '../rejection.ts';
import { unknownName, type Scope } from './check-prices.ts';
import type { ConfigPath, Report } from './problems.ts';
import type { License, Subscription } from './types.ts';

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

function checkChanges({ start, months, quantity, changes = [] }: License, path: ConfigPath, report: Report): void {
  if (changes.length === 0) return;
  const termEnd = months === undefined ? start : formatDate(addMonths(parseDate(start) ?? 0, months));
  const committed = `but a license with months is committed until ${termEnd}`;
  let [previous, seats, cancelled] = ['', quantity, false];
  for (const [index, change] of changes.entries()) {
    const at = [...path, 'changes', index];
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
  if (license.parent !== undefined) checkParent(license, license.parent, all, path, report);
  else if (license.cycle === 'annual' && (license.months ?? 0) % 12 !== 0) {
    report([...path, 'months'], `must be a multiple of 12 on an annual license, not ${license.months}`);
  }
  checkChanges(license, path, report);
}

export function checkSubscriptions(all: Subscriptions, parentPath: ConfigPath, { skus, report }: Scope): void {
  for (const [name, subscription] of Object.entries(all)) {
    const path = [...parentPath, name];
    const { type } = subscription;
    if (type === 'license') checkLicense(subscription, all, path, report);
    if (type === 'commitment' && subscription.billing === 'upfront' && subscription.months === undefined) {
      report([...path, 'months'], 'is missing; a commitment that is billed upfront needs a term');
    }
    if (!('sku' in subscription)) continue;
    const sku = own(skus, subscription.sku);
    if (!sku) report([...path, 'sku'], unknownName('SKU', subscription.sku, skus));
    else if ((type === 'pool' || type === 'reservation') && sku.measure !== 'time') {
      report([...path, 'sku'], `has the measure ${sku.measure}, but a ${type} covers time; use a commitment or a pack`);
    }
  }
}
