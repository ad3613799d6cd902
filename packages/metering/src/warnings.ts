import type { Period } from '@meterline/calendar';
import { outputEvent, quote, type Warning, type WarningEvent } from '@meterline/contracts';
import type { Terms, UsageTotal } from '@meterline/terms';
import type { State } from './states/holding.ts';

function warning(account: string, identity: (string | number)[], time: string, data: Warning): WarningEvent {
  return outputEvent('warning.raised', account, [data.code, ...identity], time, data);
}

export function unpricedWarning(account: string, terms: Terms, period: Period, { sku, measure }: UsageTotal) {
  const wanted = terms.skuIn(sku, period)?.measure ?? measure;
  const kind = measure === 'time' ? 'intervals or states' : wanted === 'unique' ? 'counts without a key' : 'counts';
  const cause =
    wanted === measure ? `has no price in ${terms.currency}` : `has the measure "${wanted}", which cannot bill ${kind}`;
  const message = `SKU ${quote(sku)} ${cause}. Its usage is kept, and billed once it can be.`;
  const time = terms.calendar.format(period.start);
  return warning(account, [sku, period.start, wanted, measure], time, { code: 'unpriced', message, sku });
}

export function afterDeleteWarning(account: string, terms: Terms, { resource, state, at, order }: State) {
  const time = terms.calendar.format(at);
  const message = `Resource ${quote(resource)} was reported ${state} at ${time}, after it was deleted. It accrues nothing.`;
  return warning(account, [resource, at, order], time, { code: 'state_after_delete', message, resource });
}

export function behindHorizonWarning(account: string, terms: Terms, version: number, horizon: number) {
  const time = terms.calendar.format(horizon);
  const message = `Configuration ${version} reaches behind the horizon. It takes effect from ${time}; what it would change before then is not billed.`;
  return warning(account, [version], time, { code: 'edit_behind_horizon', message });
}

export function currencyWarning(account: string, terms: Terms, version: number, now: number) {
  const message = `Configuration ${version} would change the currency of an account that has invoices in ${terms.currency}. It keeps its plan and currency; open a new account for another one.`;
  return warning(account, [version], terms.calendar.format(now), { code: 'currency_fixed', message });
}
