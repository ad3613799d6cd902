import { addMonths, formatDate, type Day } from '@meterline/calendar';
import {
  Refusal,
  own,
  quote,
  readAccount,
  same,
  type AccountDocument,
  type License,
  type Subscription,
} from '@meterline/contracts';
import { resolveMoment } from '@meterline/terms';
import { checkOpen, conflict, readMoment, type AccountToEdit } from './account.ts';

export function addSubscription(account: AccountToEdit, name: string, written: unknown): AccountDocument {
  const { catalog, config, calendar } = account;
  const wanted = { ...config, subscriptions: { ...config.subscriptions, [name]: written } };
  const { subscriptions = {} } = readAccount(catalog, account.name, wanted);
  const [known, added] = [own(config.subscriptions, name), own(subscriptions, name)];
  if (known && same(known, added)) return {};
  if (known) throw conflict(`it has another subscription named ${quote(name)}: choose a new name`);
  if (added) checkOpen(account, resolveMoment(added.start, calendar));
  return { subscriptions };
}

function cancelled(license: License, day: Day): License {
  const date = formatDate(day);
  const earlier = (license.changes ?? []).filter((change) => change.date < date);
  if (license.changes?.some((change) => change.status === 'cancelled' && change.date <= date)) return license;
  return { ...license, changes: [...earlier, { date, status: 'cancelled' }] };
}

/** The subscription, ending as soon from `day` on as its rules allow. */
function ended(name: string, subscription: Subscription, start: Day, day: Day): Subscription {
  const { type, months, renew, renewUntil } = subscription;
  if (type === 'one-time') throw conflict(`${quote(name)} is charged once, and has no end: credit its invoice instead`);
  if (renew) {
    const date = formatDate(Math.max(day, start + 1));
    return { ...subscription, renewUntil: renewUntil !== undefined && renewUntil < date ? renewUntil : date };
  }
  if (type === 'license' && months === undefined) return cancelled(subscription, Math.max(day, start));
  let soonest = 1;
  while (addMonths(start, soonest) < day) soonest++;
  if (months === undefined) return { ...subscription, months: soonest };
  if (months <= soonest) return subscription;
  throw conflict(`${quote(name)} has a fixed term, which ends by itself on ${formatDate(addMonths(start, months))}`);
}

function withdrawn(subscriptions: Record<string, Subscription>, name: string): AccountDocument {
  const others = Object.entries(subscriptions).filter(([other]) => other !== name);
  const addOn = others.find(([, other]) => other.type === 'license' && other.parent === name);
  if (addOn) throw conflict(`${quote(name)} has the add-on ${quote(addOn[0])}: withdraw that first`);
  return { subscriptions: Object.fromEntries(others) };
}

/** One that has not started, and would not by `at`, is withdrawn: nothing is billed for it. */
export function endSubscription(account: AccountToEdit, name: string, at?: string): AccountDocument {
  const {
    config: { subscriptions },
    calendar,
  } = account;
  const known = own(subscriptions, name);
  if (!known) throw new Refusal('not-found', `the account has no subscription ${quote(name)}`);
  const [start, end] = [resolveMoment(known.start, calendar), readMoment(account, 'at', at).at];
  if (account.now < start && end <= start) return withdrawn(subscriptions, name);
  const dayOf = (instant: number) => calendar.zoneAt(instant).dayAt(instant);
  const edited = ended(name, known, dayOf(start), dayOf(end));
  return edited === known ? {} : { subscriptions: { ...subscriptions, [name]: edited } };
}
