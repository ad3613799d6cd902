// The wording of what metering warns of.
import { LIMITS, quote, type Warning } from '@meterline/contracts';
import type { StateAnomaly } from './states/anomalies.ts';

/** A warning before it is bounded. Notices with one code and `key` are reported once. */
export interface Notice extends Warning {
  key: string;
}

const about = (code: Warning['code'], sku: string, message: string, key = sku): Notice => ({ code, key, message, sku });

export const shortIntervalNotice = (sku: string, time: string) =>
  about(
    'shorter_than_a_second',
    sku,
    `An interval of SKU ${quote(sku)} at ${time} starts and ends within one second, so it floors to nothing. To bill exact lengths, give the SKU "measure: duration".`,
  );

export const assumedQuantityNotice = (sku: string, time: string, found: string) =>
  about('quantity_assumed', sku, `A count of SKU ${quote(sku)} at ${time} has ${found}. It is billed as 1.`);

export const missingPropertyNotice = (sku: string, time: string, type: string, reason: string) =>
  about(
    'property_missing',
    sku,
    `An event of type ${quote(type)} at ${time} is not metered for SKU ${quote(sku)}: ${reason}. Its other SKUs are.`,
  );

export const undeclaredDimensionNotice = (sku: string, given: string, declared: string) =>
  about(
    'dimension_undeclared',
    sku,
    `Usage of SKU ${quote(sku)} has the dimension ${quote(given)} and not ${quote(declared)}, which the SKU declares. It is priced and grouped without it.`,
  );

/** `sku` is left out for a money event. */
export function conflictNotice({ source, id }: { source: string; id: string }, sku?: string): Notice {
  const what = sku === undefined ? 'amount or invoice' : `usage of SKU ${quote(sku)}`;
  const message = `Event ${quote(id)} from ${quote(source)} came again with another ${what}. The first stands; a new event needs a new id.`;
  return { code: 'conflicting_duplicate', key: JSON.stringify([source, id, sku]), message, sku };
}

export function reusedIdNotice(event: { source: string; id: string }, sku: string): Notice {
  const message = `Two rows of one file have the id ${quote(event.id)} and different times, so only one is billed for SKU ${quote(sku)}. If both are real, give the import an "id" of several columns, with the time among them.`;
  return { ...conflictNotice(event, sku), message };
}

export const tooManyDimensionsNotice = (sku: string) =>
  about(
    'too_many_dimensions',
    sku,
    `SKU ${quote(sku)} has over ${LIMITS.dimensionSets} sets of dimension values in this period. Usage with further ones is billed at its right rate, but shown and grouped without dimensions.`,
  );

export const beforeStartNotice = (sku: string, start: string) =>
  about(
    'before_account_start',
    sku,
    `Usage of SKU ${quote(sku)} is dated before the account's start, ${start}. It lies in no slot of the percentile, so it is kept and not billed.`,
  );

export const excessReversalNotice = (sku: string, excess: string) =>
  about(
    'reversal_exceeds_usage',
    sku,
    `Reversals of SKU ${quote(sku)} in this period find no usage for ${excess} of their units. A reversal takes back only sum or duration usage of its own period that has its dimensions.`,
    `${sku} ${excess}`,
  );

export function ambiguousResourceNotice(sku: string, resource: string): Notice {
  const message = `Resource ${quote(resource)} was reported to hold SKU ${quote(sku)} in the same seconds with different dimensions. Those seconds are billed once. If these are two resources, give each a name of its own.`;
  return { code: 'ambiguous_resource', key: JSON.stringify([sku, resource]), message, sku, resource };
}

export const longDurationNotice = (sku: string, time: string) =>
  about(
    'long_duration',
    sku,
    `An interval of SKU ${quote(sku)} at ${time} lasts over an hour. All of it counts in its first hour, so a savings plan pays no more for it than that hour allows. To spread it over its hours, give the SKU "measure: time".`,
  );

export const afterEndNotice = (sku: string, end: string) =>
  about(
    'after_account_end',
    sku,
    `Usage of SKU ${quote(sku)} is dated after the account's end, ${end}. It is not billed.`,
  );

export function stateAfterEndNotice(resource: string, end: string): Notice {
  const message = `Resource ${quote(resource)} was reported running after the account's end, ${end}. It is not billed.`;
  return { code: 'after_account_end', key: resource, message, resource };
}

const ANOMALY_WORDING: Record<StateAnomaly['kind'], (anomaly: StateAnomaly) => [code: Warning['code'], text: string]> =
  {
    after_delete: ({ state }) => [
      'state_after_delete',
      `was reported ${state.state} after it was deleted. It accrues nothing; report a new resource of the same name as "created"`,
    ],
    running_and_stopped: () => [
      'ambiguous_states',
      'was reported both running and stopped. It is taken as stopped; order the two with "sequence"',
    ],
    deleted_and_created: () => [
      'ambiguous_states',
      'was reported both deleted and created. It is taken as deleted; order the two with "sequence"',
    ],
    no_items: () => ['items_missing', 'runs with no items, so its states accrue nothing'],
    resumed_without: () => [
      'items_missing',
      'resumed without "items" after a stop that dropped some. It holds only what it held while stopped',
    ],
    dropped: ({ state, skus = [], source }) => [
      'items_dropped',
      `got items from ${quote(state.source ?? '')} that leave out ${skus.slice(0, 5).map(quote).join(', ')}, which ${quote(source)} had reported. A state replaces all items, so give each producer a resource of its own`,
    ],
  };

export function anomalyNotice(anomaly: StateAnomaly, time: string): Notice {
  const { resource, order } = anomaly.state;
  const [code, text] = ANOMALY_WORDING[anomaly.kind](anomaly);
  return { code, key: `${resource} ${order}`, message: `At ${time}, resource ${quote(resource)} ${text}.`, resource };
}
