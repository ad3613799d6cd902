// The acts that edit an account's configuration. Each is dated, and making one again changes nothing.
import { isDeepStrictEqual } from 'node:util';
import { Calendar, addMonths, formatDate, parseDate, parseInstant, secondsOf, type Day } from '@meterline/calendar';
import {
  currencyOf,
  own,
  quote,
  readAccount,
  resolveAccount,
  type AccountConfig,
  type AccountDocument,
  type Catalog,
  type License,
  type Subscription,
} from '@meterline/contracts';
import { planAccount } from '@meterline/deployment';
import { resolveMoment } from '@meterline/terms';
import { Problem } from '../problem.ts';
import type { ConfigResult } from '../responses.ts';
import { checkMatch, configure } from './configure.ts';
import { INPUTS } from './inputs.ts';
import { nowOf, readInput, standingOf, type Act } from './standing.ts';

interface Editing {
  catalog: Catalog;
  /** With its defaults, since a key that is written replaces that of `accountDefaults` whole. */
  config: AccountConfig;
  calendar: Calendar;
  currency: string;
  /** The end of its last invoiced period; 0 if it has none. */
  invoicedThrough: number;
  isActive: boolean;
  /** Reads a moment of the input. */
  when(name: string, given: string | undefined): { at: number; text: string };
}

const conflict = (detail: string) => new Problem(409, detail);

/** `edit` gives the keys to replace. */
async function editAccount(act: Act, edit: (editing: Editing) => AccountDocument): Promise<ConfigResult> {
  const { backend, account } = act;
  const now = await nowOf(backend);
  const { currency, seen } = await standingOf(backend, account, async (view) => {
    const [last] = await view.invoices([view.summary().invoices]);
    return {
      calendar: view.terms.calendar,
      isActive: await view.isActive(),
      invoicedThrough: last ? secondsOf(last.data.periodEnd) : 0,
    };
  });
  const planner = planAccount(account, (record, catalog) => {
    checkMatch(act.ifMatch, record?.version ?? 0);
    const config = resolveAccount(catalog, record?.config);
    const calendar = seen?.calendar ?? Calendar.of(config.timeZone ?? catalog.timeZone, config.billingDay);
    const when = (name: string, text = 'now') => {
      if (text === 'now') return { at: now, text: calendar.format(now) };
      if ((parseDate(text) ?? parseInstant(text)) !== undefined) return { at: resolveMoment(text, calendar), text };
      throw new Problem(400, `${name} must be a date, an RFC 3339 time with an offset, or "now"`);
    };
    const { invoicedThrough = 0, isActive = false } = seen ?? {};
    return { ...record?.config, ...edit({ catalog, config, calendar, currency, invoicedThrough, isActive, when }) };
  });
  return configure(backend, planner, act);
}

function checkOpen({ config: { end }, calendar }: Editing, at: number): void {
  if (end !== undefined && resolveMoment(end, calendar) <= at) throw conflict(`the account is closed from ${end}`);
}

export function changePlan(act: Act): Promise<ConfigResult> {
  const { plan, from } = readInput(INPUTS.PlanChange, act.input);
  return editAccount(act, (editing) => {
    const { catalog, config, calendar, currency } = editing;
    const { at, text } = editing.when('from', from);
    checkOpen(editing, at);
    readAccount(catalog, act.account, { plan });
    const planCurrency = currencyOf(catalog, { plan });
    if (planCurrency !== currency)
      throw conflict(`the account is billed in ${currency}, and this would bill it in ${planCurrency}`);
    const startOf = (change: { from: string }) => resolveMoment(change.from, calendar);
    const { changes = [] } = config;
    const inForce = changes.findLast((change) => startOf(change) <= at) ?? config;
    if ((inForce.plan ?? null) === plan) return {};
    const others = changes.filter((change) => startOf(change) !== at);
    // A plan's fee runs only from the first activity on. No plan applies before `start`, so that is never ahead.
    const now = editing.when('from', 'now');
    const start = config.start === undefined &&
      !editing.isActive &&
      plan !== null && { start: at < now.at ? text : now.text };
    return { ...start, changes: [...others, { from: text, plan }].sort((a, b) => startOf(a) - startOf(b)) };
  });
}

export function addSubscription(act: Act): Promise<ConfigResult> {
  const name = act.target ?? '';
  return editAccount(act, (editing) => {
    const { catalog, config, calendar } = editing;
    const wanted = { ...config, subscriptions: { ...config.subscriptions, [name]: act.input } };
    const { subscriptions = {} } = readAccount(catalog, act.account, wanted);
    const [known, added] = [own(config.subscriptions, name), own(subscriptions, name)];
    if (known && isDeepStrictEqual(known, JSON.parse(JSON.stringify(added)))) return {};
    if (known) throw conflict(`it has another subscription named ${quote(name)}: choose a new name`);
    if (added) checkOpen(editing, resolveMoment(added.start, calendar));
    return { subscriptions };
  });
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

export function endSubscription(act: Act): Promise<ConfigResult> {
  const { at } = readInput(INPUTS.Ending, act.input);
  const name = act.target ?? '';
  return editAccount(act, ({ config: { subscriptions }, calendar, when }) => {
    const known = own(subscriptions, name);
    if (!known) throw new Problem(404, `the account has no subscription ${quote(name)}`);
    const dayOf = (instant: number) => calendar.zoneAt(instant).dayAt(instant);
    const edited = ended(name, known, dayOf(resolveMoment(known.start, calendar)), dayOf(when('at', at).at));
    return edited === known ? {} : { subscriptions: { ...subscriptions, [name]: edited } };
  });
}

export function closeAccount(act: Act): Promise<ConfigResult> {
  const { at: given } = readInput(INPUTS.Ending, act.input);
  return editAccount(act, (editing) => {
    const { config, calendar, invoicedThrough } = editing;
    const { at, text } = editing.when('at', given);
    const end = config.end === undefined ? undefined : resolveMoment(config.end, calendar);
    if (end === at || (end !== undefined && end < at && (given ?? 'now') === 'now')) return {};
    checkOpen(editing, at);
    if (at >= invoicedThrough) return { end: text };
    throw conflict(
      `it is invoiced up to ${calendar.format(invoicedThrough)}: close it then or later, and credit what should not have been billed`,
    );
  });
}
