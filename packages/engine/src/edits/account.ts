import { parseDate, parseInstant, type Calendar } from '@meterline/calendar';
import { Refusal, type AccountConfig, type Catalog } from '@meterline/contracts';
import { resolveMoment } from '@meterline/terms';

/** All that the rules for an edit need to know of an account. */
export interface AccountToEdit {
  name: string;
  catalog: Catalog;
  /** With its defaults, since a key that is written replaces that of `accountDefaults` whole. */
  config: AccountConfig;
  calendar: Calendar;
  currency: string;
  /** The end of its last invoiced period; 0 if it has none. */
  invoicedThrough: number;
  /** Whether it has used or paid anything. */
  isActive: boolean;
  /** In seconds. */
  now: number;
}

export const conflict = (message: string) => new Refusal('conflict', message);

/** Reads the date or time given for `field`: the instant in seconds, and the text to store. */
export function readMoment({ calendar, now }: AccountToEdit, field: string, text = 'now') {
  if (text === 'now') return { at: now, text: calendar.format(now) };
  if ((parseDate(text) ?? parseInstant(text)) !== undefined) return { at: resolveMoment(text, calendar), text };
  throw new Refusal('invalid', `${field} must be a date, an RFC 3339 time with an offset, or "now"`);
}

export function checkOpen({ config: { end }, calendar }: AccountToEdit, at: number): void {
  if (end !== undefined && resolveMoment(end, calendar) <= at) throw conflict(`the account is closed from ${end}`);
}
