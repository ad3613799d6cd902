import { Calendar, formatInstant, parseDate, parseInstant, type Era } from '@meterline/calendar';
import {
  DEFAULT_ACCOUNT,
  NEVER,
  own,
  same,
  type AccountConfig,
  type AccountDocument,
  type Catalog,
  type OwnPrice,
} from '@meterline/contracts';
import { inEffect, type Revision } from './edits.ts';

export interface AccountRevision extends Revision {
  config: AccountConfig;
  /** Its tax rate is for the periods that end after this. */
  taxFrom: number;
  /** Earlier values of `pricesAsOf`. Each holds until it was removed or moved. */
  formerPins: { asOf: string; until: number }[];
  /** Own prices that were removed, each with its `until` set to that moment. */
  formerPrices: [sku: string, price: OwnPrice][];
  /** Set on the revision that opened the account, whose plan runs from the start of its first period. */
  opens?: true;
  /** The version that opened the account, where that is later than this revision's. */
  openedIn?: number;
}

/** An account's calendar, and every configuration it has had. */
export interface Profile {
  eras: readonly Era[];
  /** As they are stored: read them through `inEffect`. The last one always has today's configuration. */
  revisions: readonly AccountRevision[];
  /** Set once an edit has tried to change the currency of an account that has invoices. */
  currency?: string;
  /** The account as it was last written. Without it, the last revision's `config` stands for it. */
  written?: AccountDocument;
}

export const UNCONFIGURED: AccountRevision = {
  version: 0,
  from: 0,
  config: DEFAULT_ACCOUNT,
  taxFrom: 0,
  formerPins: [],
  formerPrices: [],
};

/** A validated date or time from the configuration. A date means the start of that day for the account. */
export function resolveMoment(moment: string, calendar: Calendar): number {
  const day = parseDate(moment);
  const instant = day === undefined ? parseInstant(moment) : calendar.startOfDay(day);
  if (instant === undefined) throw new RangeError(`${moment} is neither a date nor a time`);
  return instant;
}

/** When the account's `start` takes effect, or NEVER. An edit moves it neither to nor from behind its horizon. */
export const startOf = (revisions: readonly AccountRevision[], calendar: Calendar) =>
  edgeOf('start', revisions, calendar);

/** The same for its `end`. */
export const endOf = (revisions: readonly AccountRevision[], calendar: Calendar) => edgeOf('end', revisions, calendar);

function edgeOf(key: 'start' | 'end', revisions: readonly AccountRevision[], calendar: Calendar): number {
  let edge = NEVER;
  for (const { from, horizon = from, config } of inEffect(revisions)) {
    if (edge < horizon) break;
    const moment = config[key];
    edge = moment === undefined ? NEVER : Math.max(horizon, resolveMoment(moment, calendar));
  }
  return edge;
}

interface Edit extends Revision {
  catalog: Catalog;
  config: AccountConfig;
  now: number;
  /** Once an account has used or bought something, its calendar can only change at a period boundary. */
  started: boolean;
}

/** An edit reaches back to the horizon, but a new tax rate, or dropping a pin or an own price, applies from now on. A dated edit applies from its date. */
export function nextRevision(
  last: AccountRevision,
  { version, from, horizon, appliedAt, config, now: clock, started }: Omit<Edit, 'catalog'>,
  calendar: Calendar,
): AccountRevision {
  const now = horizon === undefined ? clock : from;
  const { pricesAsOf, prices, taxRate } = last.config;
  const unpinned =
    pricesAsOf !== undefined && pricesAsOf !== config.pricesAsOf ? [{ asOf: pricesAsOf, until: now }] : [];
  const dropped = Object.entries(prices)
    .filter(([sku]) => !own(config.prices, sku))
    .map(([sku, price]): [string, OwnPrice] => {
      const until = Math.min(now, price.until === undefined ? now : resolveMoment(price.until, calendar));
      return [sku, { ...price, until: formatInstant(until) }];
    });
  const formerPins = [...last.formerPins, ...unpinned];
  return {
    version,
    from,
    ...(horizon !== undefined && { horizon }),
    ...(appliedAt !== undefined && { appliedAt }),
    config,
    taxFrom: taxRate === config.taxRate ? last.taxFrom : started || horizon !== undefined ? now : 0,
    formerPins,
    formerPrices: [...last.formerPrices, ...dropped],
  };
}

/** The profile after an edit, or undefined if the edit changes nothing for this account. */
export function reviseProfile(profile: Profile | undefined, edit: Edit): Profile | undefined {
  const timeZone = edit.config.timeZone ?? edit.catalog.timeZone;
  const calendar =
    profile && edit.started
      ? new Calendar(profile.eras).changedAfter(edit.now, timeZone, edit.config.billingDay)
      : Calendar.of(timeZone, edit.config.billingDay);
  const revisions = profile?.revisions ?? [];
  const last = revisions.at(-1) ?? UNCONFIGURED;
  if (!same(last.config, edit.config)) {
    const next: AccountRevision = { ...nextRevision(last, edit, calendar), ...(!profile && { opens: true }) };
    return { ...profile, eras: calendar.eras, revisions: [...revisions, next] };
  }
  return JSON.stringify(calendar.eras) === JSON.stringify(profile?.eras)
    ? undefined
    : { ...profile, eras: calendar.eras, revisions };
}
