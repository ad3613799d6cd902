import { isUtf8 } from 'node:buffer';
import type { InputEvent } from './events-in.ts';
import { isObject, type Fields } from './fields.ts';
import { Layouts } from './layouts.ts';
import { LIMITS } from './limits.ts';
import { NULL_QUANTITY } from './missing-quantity.ts';
import { readEvent } from './read-event.ts';
import { Rejection, invalid } from './rejection.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Parses valid JSON with every number as the string that spelled it, because JSON.parse rounds to a double. */
export function parseNumbersAsText(json: string): unknown {
  return JSON.parse(json.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`)));
}

export function checkSize(bytes: number): void {
  if (bytes > LIMITS.eventBytes) {
    throw new Rejection('too_large', `the event has ${bytes} bytes; the limit is ${LIMITS.eventBytes}`);
  }
}

function nestsDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const key in value) if (nestsDeeper((value as Fields)[key], levels - 1)) return true;
  return false;
}

const holdsNumber = (map: unknown) => isObject(map) && Object.values(map).some((value) => typeof value === 'number');

const hasNumbers = ({ quantity, items, dimensions }: Fields) =>
  typeof quantity === 'number' || holdsNumber(items) || holdsNumber(dimensions);

/** Parses one JSON CloudEvent, unvalidated, with its quantities as the strings that spelled them. */
export function parseEventJson(json: string): unknown {
  let event: unknown;
  try {
    event = JSON.parse(json);
  } catch {
    // The parser's own message differs between Node versions, and a rejection must keep its bytes.
    throw invalid('the event is not valid JSON');
  }
  if (nestsDeeper(event, LIMITS.nestingLevels)) {
    throw new Rejection('too_large', `the event is nested more than ${LIMITS.nestingLevels} levels deep`);
  }
  if (!isObject(event) || event.data === undefined) return event;
  const { type, data } = event;
  const native = type === 'usage.interval' || type === 'usage.count' || type === 'resource.state';
  if (!native) return Object.assign(event, { data: (parseNumbersAsText(json) as Fields).data });
  if (!isObject(data)) return event;
  if (data.quantity === null) Object.defineProperty(data, NULL_QUANTITY, {});
  if (!hasNumbers(data)) return event;
  const { quantity, items, dimensions } = (parseNumbersAsText(json) as { data: Fields }).data;
  Object.assign(data, { quantity, items, dimensions });
  return event;
}

/** The text of an event's bytes. Throws a `Rejection` if they are too many or not UTF-8. */
export function eventText(bytes: Buffer): string {
  checkSize(bytes.length);
  const text = bytes.toString();
  if (text.includes('\uFFFD') && !isUtf8(bytes)) throw invalid('the event is not valid UTF-8');
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

const layouts = new Layouts();

/** As `parseEventJson`, but much quicker for a stream of intervals and counts, of which it may keep only the billed fields. */
export function parseUsageJson(json: string): unknown {
  const known = layouts.read(json);
  if (known) return known;
  const event = parseEventJson(json);
  layouts.learn(json);
  return event;
}

/** Parses and validates one JSON CloudEvent. Throws a `Rejection`. */
export function decodeEvent(json: string | Buffer, mapped?: ReadonlySet<string>): InputEvent {
  if (typeof json === 'string') checkSize(Buffer.byteLength(json));
  return readEvent(parseUsageJson(typeof json === 'string' ? json : eventText(json)), mapped);
}
