import { DAY_SECONDS, subsecondDigits } from '@meterline/calendar';
import type { InputEvent, Items, ResourceState } from './events-in.ts';
import {
  isAbsent,
  readAnyTime,
  readDecimal,
  readName,
  readObject,
  readOptionalName,
  readQuantity,
  readTime,
  wrong,
} from './fields.ts';
import { LATEST, LIMITS } from './limits.ts';
import { compareText } from './order.ts';
import { Rejection, invalid } from './rejection.ts';

function readEnd(time: number, value: unknown): number {
  const end = readTime('data.end', value);
  if (end < time) throw invalid('data.end is before time');
  if (end - time > LIMITS.spanSeconds) {
    throw new Rejection('too_large', `the interval is longer than ${LIMITS.spanSeconds / DAY_SECONDS} days`);
  }
  return end;
}

function readStopped(value: unknown): boolean {
  if (isAbsent(value) || value === 'running') return false;
  if (value === 'stopped') return true;
  throw wrong('data.state', value, 'running or stopped');
}

function readRevision(value: unknown): number {
  if (isAbsent(value)) return 0;
  const revision = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  if (typeof revision === 'number' && Number.isInteger(revision) && revision >= 0 && revision <= LIMITS.revision) {
    return revision;
  }
  throw wrong('data.revision', value, `a whole number from 0 to ${LIMITS.revision}`);
}

function readState(value: unknown): ResourceState {
  if (value === 'running' || value === 'stopped' || value === 'deleted') return value;
  throw wrong('data.state', value, 'running, stopped or deleted');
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

/** Validates a CloudEvent that is already an object. Throws a `Rejection`. */
export function readEvent(value: unknown): InputEvent {
  const event = readObject('the event', value);
  if (event.specversion !== '1.0') throw wrong('specversion', event.specversion, '"1.0"');
  const id = readName('id', event.id);
  const source = readName('source', event.source);
  const account = readName('subject', event.subject);
  const time = readTime('time', event.time);
  const recordedTime = isAbsent(event.recordedtime) ? undefined : readTime('recordedtime', event.recordedtime);

  // The envelope is spelled out in each branch, because spreading it takes longer than all the checks.
  switch (event.type) {
    case 'usage.interval': {
      const data = readObject('data', event.data);
      const resource = readName('data.resource', data.resource);
      const sku = readName('data.sku', data.sku);
      const quantity = readQuantity('data.quantity', data.quantity);
      const end = readEnd(time, data.end);
      const stopped = readStopped(data.state);
      const revision = readRevision(data.revision);
      const kind = 'interval';
      return { kind, id, source, account, time, recordedTime, resource, sku, quantity, end, stopped, revision };
    }
    case 'usage.count': {
      const data = readObject('data', event.data);
      const sku = readName('data.sku', data.sku);
      const quantity = isAbsent(data.quantity) ? '1' : readQuantity('data.quantity', data.quantity);
      const resource = readOptionalName('data.resource', data.resource);
      const key = readOptionalName('data.key', data.key);
      return { kind: 'count', id, source, account, time, recordedTime, sku, quantity, resource, key };
    }
    case 'resource.state': {
      const data = readObject('data', event.data);
      const resource = readName('data.resource', data.resource);
      const state = readState(data.state);
      const items = readItems(data.items);
      const expires = readExpiry(time, data.expires);
      const subsecond = subsecondDigits(String(event.time));
      return { kind: 'state', id, source, account, time, recordedTime, resource, state, subsecond, items, expires };
    }
    case 'payment.received': {
      const amount = readDecimal('data.amount', readObject('data', event.data).amount);
      if (amount[0] === '-') throw invalid(`data.amount must not be negative, but is ${amount}`);
      return { kind: 'payment', id, source, account, time, recordedTime, amount };
    }
    default: {
      const type = readName('type', event.type);
      return { kind: 'foreign', id, source, account, time, recordedTime, type, data: event.data };
    }
  }
}
