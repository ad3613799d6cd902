import { DAY_SECONDS, subsecondDigits } from '@meterline/calendar';
import { readDimensions } from './dimensions.ts';
import { RESOURCE_STATES, type InputEvent, type IntervalEvent, type Items, type ResourceState } from './events-in.ts';
import {
  isAbsent,
  nanosecondsOf,
  readAnyTime,
  readName,
  readObject,
  readOptionalName,
  readQuantity,
  readTime,
  wholeNumber,
  wrong,
  type Fields,
} from './fields.ts';
import { LATEST, LIMITS } from './limits.ts';
import { whyQuantityIsAssumed } from './missing-quantity.ts';
import { compareText, own } from './order.ts';
import { MONEY_READERS } from './read-money.ts';
import { Rejection, invalid } from './rejection.ts';

const ENDS_FIRST = 'data.end is before time';

function readEnd(time: number, value: unknown): number {
  const end = readTime('data.end', value);
  if (end < time) throw invalid(ENDS_FIRST);
  if (end - time > LIMITS.spanSeconds) {
    throw new Rejection('too_large', `the interval is longer than ${LIMITS.spanSeconds / DAY_SECONDS} days`);
  }
  return end;
}

let lastSku: string | undefined;

/** Neighbours mostly name one SKU. Sharing its string spares checking it, and makes the look-ups by it quick. */
const readSku = (value: unknown) =>
  lastSku !== undefined && value === lastSku ? lastSku : (lastSku = readName('data.sku', value));

function readStopped(value: unknown): boolean {
  if (isAbsent(value) || value === 'running') return false;
  if (value === 'stopped') return true;
  throw wrong('data.state', value, 'running or stopped');
}

function readRevision(value: unknown): number {
  if (isAbsent(value)) return 0;
  const revision = wholeNumber(value, 0, LIMITS.revision);
  if (revision === undefined) throw wrong('data.revision', value, `a whole number from 0 to ${LIMITS.revision}`);
  return revision;
}

const spellRevision = (value: unknown) =>
  (typeof value === 'number' || typeof value === 'string') && String(value) !== '0' ? String(value) : '';

function readSequence(value: unknown): number {
  if (isAbsent(value)) return 0;
  const sequence = wholeNumber(value, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  if (sequence === undefined) throw wrong('data.sequence', value, 'a whole number of at most 15 digits');
  return sequence;
}

function readState(value: unknown): ResourceState {
  const state = RESOURCE_STATES.find((one) => one === value);
  if (!state) throw wrong('data.state', value, 'created, running, stopped or deleted');
  return state;
}

function readItems(value: unknown): Items | undefined {
  if (isAbsent(value)) return undefined;
  const entries = Object.entries(readObject('data.items', value));
  if (entries.length > LIMITS.itemsPerState) {
    throw new Rejection('too_large', `data.items has ${entries.length} SKUs; the limit is ${LIMITS.itemsPerState}`);
  }
  return entries
    .map(([sku, held]) => [readName('a SKU in data.items', sku), readQuantity(`data.items.${sku}`, held)] as const)
    .sort(([a], [b]) => compareText(a, b));
}

/** Platforms write a far date such as 9999-12-31 for a lease with no end. */
function readExpiry(time: number, value: unknown): number | undefined {
  if (isAbsent(value)) return undefined;
  const expires = readAnyTime('data.expires', value);
  if (expires < time) throw invalid('data.expires is before time');
  return expires < LATEST ? expires : undefined;
}

const state = (data: Fields, time: number, spelled: string) => ({
  kind: 'state' as const,
  resource: readName('data.resource', data.resource),
  state: readState(data.state),
  subsecond: subsecondDigits(spelled),
  sequence: readSequence(data.sequence),
  items: readItems(data.items),
  dimensions: isAbsent(data.dimensions) ? undefined : readDimensions(data.dimensions),
  expires: readExpiry(time, data.expires),
});

const reversal = (data: Fields) => ({
  kind: 'reversal' as const,
  sku: readName('data.sku', data.sku),
  quantity: readQuantity('data.quantity', data.quantity),
  resource: readOptionalName('data.resource', data.resource),
  key: '',
  dimensions: readDimensions(data.dimensions),
});

const READERS = { 'resource.state': state, 'usage.reversal': reversal, ...MONEY_READERS };

/** Validates a CloudEvent that is already an object. `mapped` is from `mappedTypes`. Throws a `Rejection`. */
export function readEvent(value: unknown, mapped?: ReadonlySet<string>): InputEvent {
  const event = readObject('the event', value);
  if (event.specversion !== '1.0') throw wrong('specversion', event.specversion, '"1.0"');
  const id = readName('id', event.id);
  const source = readName('source', event.source);
  const account = readName('subject', event.subject);
  const time = readTime('time', event.time);
  const recordedTime = isAbsent(event.recordedtime) ? undefined : readTime('recordedtime', event.recordedtime);
  const idReused = event.idreused === true || undefined;

  // The envelope is spelled out for the common types, because spreading it takes longer than all the checks.
  if (event.type === 'usage.interval') {
    const data = readObject('data', event.data);
    const interval: IntervalEvent = {
      kind: 'interval',
      id,
      source,
      account,
      time,
      recordedTime,
      idReused,
      resource: readName('data.resource', data.resource),
      sku: readSku(data.sku),
      quantity: readQuantity('data.quantity', data.quantity),
      end: readEnd(time, data.end),
      timeNanoseconds: nanosecondsOf(event.time as string),
      endNanoseconds: nanosecondsOf(data.end as string),
      stopped: readStopped(data.state),
      revision: readRevision(data.revision),
      dimensions: readDimensions(data.dimensions),
    };
    if (interval.end === time && interval.endNanoseconds < interval.timeNanoseconds) throw invalid(ENDS_FIRST);
    return interval;
  }
  if (event.type === 'usage.count') {
    const data = readObject('data', event.data);
    const given = !isAbsent(data.quantity);
    return {
      kind: 'count',
      id,
      source,
      account,
      time,
      recordedTime,
      idReused,
      sku: readSku(data.sku),
      quantity: given ? readQuantity('data.quantity', data.quantity) : '1',
      resource: readOptionalName('data.resource', data.resource),
      key: readOptionalName('data.key', data.key),
      dimensions: readDimensions(data.dimensions),
      revision: spellRevision(data.revision),
      whyAssumed: given ? undefined : whyQuantityIsAssumed(event, data),
    };
  }
  const envelope = { id, source, account, time, recordedTime };
  const type = readName('type', event.type);
  const read = mapped?.has(type) ? undefined : own(READERS, type);
  if (!read) return { kind: 'foreign', ...envelope, type, data: event.data };
  // An approval needs no data.
  const data = type === 'invoice.approved' ? (event.data ?? {}) : event.data;
  return { ...envelope, ...read(readObject('data', data), time, event.time as string) };
}
