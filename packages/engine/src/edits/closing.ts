import type { AccountDocument } from '@meterline/contracts';
import { resolveMoment } from '@meterline/terms';
import { checkOpen, conflict, readMoment, type AccountToEdit } from './account.ts';

/** A closing date can be moved either way until the final invoice is issued. */
export function closeAccount(account: AccountToEdit, given = 'now'): AccountDocument {
  const { config, calendar, invoicedThrough } = account;
  const { at, text } = readMoment(account, 'at', given);
  const end = config.end === undefined ? undefined : resolveMoment(config.end, calendar);
  if (end === at || (end !== undefined && end < at && given === 'now')) return {};
  if (end !== undefined && end <= invoicedThrough) checkOpen(account, at);
  if (at >= invoicedThrough) return { end: text };
  throw conflict(
    `it is invoiced up to ${calendar.format(invoicedThrough)}: close it then or later, and credit what should not have been billed`,
  );
}
