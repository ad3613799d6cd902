import { randomUUID } from 'node:crypto';
import { Rejection, checkSize, isObject, quote, readEvent } from '@meterline/contracts';
import { ProducerError } from './errors.ts';

/** A decimal string, a bigint, or a number up to `Number.MAX_SAFE_INTEGER`, which is sent as it prints. */
export type Quantity = string | bigint | number;

/** A `Date`, or RFC 3339 with an offset. */
export type Time = Date | string;

/** What usage is priced and grouped by, such as `{ model: 'large' }`. Only those that the SKU declares are kept. */
export type Dimensions = Readonly<Record<string, string>>;

/** The resource held `quantity` from `start` up to, but not including, `end`. Fractions of a second are kept. */
export interface IntervalUsage {
  account: string;
  resource: string;
  sku: string;
  quantity: Quantity;
  start: Time;
  end: Time;
  state?: 'running' | 'stopped' | undefined;
  /** Where intervals overlap, the higher revision wins. Default 0. */
  revision?: number | undefined;
  dimensions?: Dimensions | undefined;
  /** On a `duration` SKU, an interval is billed once per account, source and id. Default: a random one. */
  id?: string | undefined;
}

/** An interval that is given by its length: an invocation, a call or a job. */
export interface DurationUsage extends Omit<IntervalUsage, 'end' | 'quantity' | 'state' | 'revision'> {
  /** To the microsecond, as in `'0.000250'`. Of a string, finer digits are cut off; a number is rounded. */
  seconds: Quantity;
  /** Default 1. */
  quantity?: Quantity | undefined;
}

/** From `time` on the resource holds `items`, and accrues until its next state or `expires`. */
export interface StateChange {
  account: string;
  resource: string;
  /** `created` is `running` for a new resource that takes the name of a deleted one, and inherits nothing. */
  state: 'created' | 'running' | 'stopped' | 'deleted';
  /** Quantities by SKU. Default: those of the previous state. */
  items?: Readonly<Record<string, Quantity>> | undefined;
  /** Default: now. */
  time?: Time | undefined;
  /** Orders states that have the same time. Default 0. */
  sequence?: number | undefined;
  expires?: Time | undefined;
  /** Default: those of the previous state. */
  dimensions?: Dimensions | undefined;
  id?: string | undefined;
}

/** Something was consumed at `time`. */
export interface CountUsage {
  account: string;
  sku: string;
  /** Default 1. */
  quantity?: Quantity | undefined;
  /** What a SKU with the `unique` measure counts. */
  key?: string | undefined;
  resource?: string | undefined;
  dimensions?: Dimensions | undefined;
  /** Default: now. */
  time?: Time | undefined;
  /** A count is billed once per account, source, id and SKU. Default: a random one. */
  id?: string | undefined;
}

/** Takes back usage of a `sum` or `duration` SKU, within the billing period of `time`. */
export interface Reversal extends Omit<CountUsage, 'quantity' | 'key'> {
  /** In the unit of the SKU's meter. */
  quantity: Quantity;
}

/** A valid CloudEvent, ready to send. */
export interface UsageEvent {
  account: string;
  json: string;
  bytes: number;
}

const fields = (...names: string[]) => new Set(['account', 'resource', ...names, 'dimensions', 'id']);
const INTERVAL_FIELDS = fields('sku', 'quantity', 'start', 'end', 'state', 'revision');
const DURATION_FIELDS = fields('sku', 'quantity', 'start', 'seconds');
const STATE_FIELDS = fields('state', 'items', 'time', 'sequence', 'expires');
const COUNT_FIELDS = fields('sku', 'quantity', 'key', 'time');
const REVERSAL_FIELDS = fields('sku', 'quantity', 'time');

const invalid = (message: string) => new ProducerError('invalid_event', message);

/** A misspelt optional field would otherwise be billed as its default. */
function checkFields(usage: unknown, known: ReadonlySet<string>): void {
  if (!isObject(usage)) throw invalid(`the usage must be an object, not ${quote(usage)}`);
  for (const field in usage) {
    if (!known.has(field)) throw invalid(`${quote(field)} is not a field; the fields are ${[...known].join(', ')}`);
  }
}

function quantityText(field: string, quantity: unknown): unknown {
  if (typeof quantity === 'number' && Number.isFinite(quantity) && quantity > Number.MAX_SAFE_INTEGER) {
    throw invalid(`${field} ${quantity} is too large to be exact as a number; give a bigint or a string`);
  }
  return typeof quantity === 'number' || typeof quantity === 'bigint' ? String(quantity) : quantity;
}

function timeText(field: string, time: unknown): unknown {
  if (!(time instanceof Date)) return time;
  if (Number.isNaN(time.getTime())) throw invalid(`${field} is an invalid Date`);
  return time.toISOString();
}

function itemsText(items: unknown): unknown {
  if (!isObject(items)) return items;
  if (items instanceof Map) throw invalid('items must be a plain object, not a Map');
  return Object.fromEntries(Object.entries(items).map(([sku, held]) => [sku, quantityText(`items.${sku}`, held)]));
}

/** `start` plus `seconds`, without passing through a float. */
function endAfter(start: unknown, seconds: unknown): unknown {
  const text = String(typeof seconds === 'number' ? seconds.toFixed(6) : seconds);
  const [, whole, fraction = ''] = /^(\d{1,10})(?:\.(\d+))?$/.exec(text) ?? [];
  if (!whole) throw invalid(`seconds must be a length such as "0.25", not ${quote(text)}`);
  const [, startFraction = ''] = /\.(\d+)/.exec(String(start)) ?? [];
  const startMs = Date.parse(String(start).replace(/\.\d+/, ''));
  // The event's check then says what is wrong with the start.
  if (Number.isNaN(startMs)) return start;
  const nanos = (digits: string, kept: number) => BigInt(digits.slice(0, kept).padEnd(9, '0'));
  const sum = nanos(startFraction, 9) + nanos(fraction, 6);
  const end = new Date(startMs + Number(BigInt(whole) + sum / 10n ** 9n) * 1000);
  return end.toISOString().replace('000Z', `${String(sum % 10n ** 9n).padStart(9, '0')}Z`);
}

/** The pipeline names a CloudEvent's attributes; the caller knows the fields of the call. */
function inCallersWords(reason: string, type: string): string {
  const renamed = reason.replace(/^subject/, 'account').replace(/^(a \w+ in )?data\./, '$1');
  return type === 'usage.interval' ? renamed.replace(/^time|(?<=is before )time$/, 'start') : renamed;
}

let lastNowMicros = 0;

/** Now, and later than at the call before: states that share a time would not take effect in the order of the calls. */
function risingNow(): string {
  const micros = Date.now() * 1000;
  const sameMoment = micros <= lastNowMicros && lastNowMicros - micros < 1_000_000;
  lastNowMicros = sameMoment ? lastNowMicros + 1 : micros;
  const whole = new Date(Math.floor(lastNowMicros / 1000)).toISOString().slice(0, -1);
  return `${whole}${String(lastNowMicros % 1000).padStart(3, '0')}Z`;
}

/** Turns the SDK's calls into CloudEvents, with the checks that the pipeline makes. Throws a `ProducerError`. */
export class EventWriter {
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  interval(usage: IntervalUsage): UsageEvent {
    checkFields(usage, INTERVAL_FIELDS);
    const { resource, sku, state, revision } = usage;
    const quantity = quantityText('quantity', usage.quantity);
    const data = { resource, sku, quantity, end: timeText('end', usage.end), state, revision };
    return this.#write('usage.interval', usage, timeText('start', usage.start), data);
  }

  duration(usage: DurationUsage): UsageEvent {
    checkFields(usage, DURATION_FIELDS);
    const { seconds, quantity = 1, ...rest } = usage;
    return this.interval({ ...rest, quantity, end: endAfter(timeText('start', usage.start), seconds) as string });
  }

  state(change: StateChange): UsageEvent {
    checkFields(change, STATE_FIELDS);
    const { resource, state, sequence } = change;
    const data = {
      resource,
      state,
      sequence,
      items: itemsText(change.items),
      expires: timeText('expires', change.expires),
    };
    return this.#write('resource.state', change, timeText('time', change.time ?? risingNow()), data);
  }

  count(usage: CountUsage): UsageEvent {
    checkFields(usage, COUNT_FIELDS);
    const { sku, key, resource } = usage;
    const data = { sku, quantity: quantityText('quantity', usage.quantity), key, resource };
    return this.#write('usage.count', usage, timeText('time', usage.time ?? new Date()), data);
  }

  reversal(reversal: Reversal): UsageEvent {
    checkFields(reversal, REVERSAL_FIELDS);
    const { sku, resource } = reversal;
    const data = { sku, quantity: quantityText('quantity', reversal.quantity), resource };
    return this.#write('usage.reversal', reversal, timeText('time', reversal.time ?? new Date()), data);
  }

  #write(
    type: string,
    usage: Pick<CountUsage, 'account' | 'id' | 'dimensions'>,
    time: unknown,
    own: object,
  ): UsageEvent {
    const { account, id, dimensions } = usage;
    if (dimensions instanceof Map) throw invalid('dimensions must be a plain object, not a Map');
    const data = dimensions === undefined ? own : { ...own, dimensions };
    const source = this.#source;
    const event = { specversion: '1.0', id: id ?? randomUUID(), source, type, subject: account, time, data };
    try {
      readEvent(event);
      const json = JSON.stringify(event);
      const bytes = Buffer.byteLength(json);
      checkSize(bytes);
      return { account, json, bytes };
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      const code = error.code === 'too_large' ? 'too_large' : 'invalid_event';
      throw new ProducerError(code, inCallersWords(error.message, type));
    }
  }
}
