// An event goes to Kafka as the text that the client wrote, so that no number passes through a double.
import { isUtf8 } from 'node:buffer';
import type { IncomingHttpHeaders } from 'node:http';
import { Rejection, decodeEvent, isName, isObject } from '@meterline/contracts';
import type { ProblemBody } from '@meterline/contracts/responses';
import type { CheckedEvent } from '@meterline/deployment';
import { bodyText, mediaType, parseJson } from '../body.ts';
import { Problem } from '../problem.ts';

export const STRUCTURED = 'application/cloudevents+json';
export const BATCH = 'application/cloudevents-batch+json';

const EVENTS_PER_REQUEST = 10_000;
const ERRORS_IN_DETAIL = 3;
const QUOTED = /^"((?:[^"\\]|\\.)*)"$/;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;

interface Written {
  json: string;
  value: unknown;
}

/** Splits a valid JSON list or object into the original text of each item or member. */
function itemsOf(json: string): string[] {
  const items: string[] = [];
  for (let at = 0, depth = 0, start = 0; at < json.length; at++) {
    const char = json[at];
    if (char === '"') {
      for (at++; json[at] !== '"'; at++) if (json[at] === '\\') at++;
    } else if (char === '[' || char === '{') {
      if (++depth === 1) start = at + 1;
    } else if (char === ',' ? depth === 1 : (char === ']' || char === '}') && --depth === 0) {
      items.push(json.slice(start, at).trim());
      start = at + 1;
    }
  }
  return items;
}

/** The binding percent-encodes attributes and may quote them. Many clients send them as they are, in UTF-8 or Latin-1. */
function attribute(header: string): string {
  const unquoted = QUOTED.exec(header)?.[1]?.replace(/\\(.)/g, '$1') ?? header;
  const bytes = Buffer.from(unquoted, 'latin1');
  const text = isUtf8(bytes) ? bytes.toString() : unquoted;
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

const withMember = (json: string, name: string, value: string) =>
  `${json.slice(0, -1)}${/^\{\s*\}$/.test(json) ? '' : ','}"${name}":${value}}`;

const mayBeJson = (type: string) => type === '' || /[/+]json$/.test(type);

function fromBinaryMode(headers: IncomingHttpHeaders, data: string): Written {
  const attributes = Object.entries(headers).filter(([name]) => name.startsWith('ce-') && name !== 'ce-data');
  const value = Object.fromEntries(attributes.map(([name, text]) => [name.slice(3), attribute(String(text))]));
  if (data === '') return { value, json: JSON.stringify(value) };
  // The body is parsed alone first, so that it cannot close the event object around it and add attributes.
  parseJson(data);
  return { value, json: withMember(JSON.stringify(value), 'data', data) };
}

function writtenEvents(headers: IncomingHttpHeaders, text: string): Written[] {
  const type = mediaType(headers);
  const plain = type === 'application/json';
  if (headers['ce-specversion'] && !type.startsWith('application/cloudevents')) {
    if (text === '' || mayBeJson(type)) return [fromBinaryMode(headers, text)];
    throw new Problem(415, 'in binary mode the data must be JSON, with a Content-Type such as application/json');
  }
  if (!plain && type !== STRUCTURED && type !== BATCH) {
    throw new Problem(415, `the Content-Type must be ${STRUCTURED}, ${BATCH} or application/json`);
  }
  const value = parseJson(text);
  if (!Array.isArray(value)) {
    if (type === BATCH) throw new Problem(400, `a batch must be a list; send one event as ${STRUCTURED}`);
    return [{ json: text, value }];
  }
  if (type === STRUCTURED) throw new Problem(400, `send a list of events as ${BATCH}`);
  if (value.length > EVENTS_PER_REQUEST) {
    throw new Problem(413, `the batch has ${value.length} events; the limit is ${EVENTS_PER_REQUEST}`);
  }
  return value.length ? itemsOf(text).map((json, index) => ({ json, value: value[index] })) : [];
}

function jsonIn(base64: unknown): string | undefined {
  if (typeof base64 !== 'string' || !BASE64.test(base64)) return undefined;
  try {
    const text = bodyText(Buffer.from(base64, 'base64'));
    parseJson(text);
    return text.trim();
  } catch {
    return undefined;
  }
}

/** Puts the JSON in `data_base64` where the workers read it. An event of another system may be metered without data. */
function withPlainData({ json, value }: Written): Written {
  if (!isObject(value) || (value.data_base64 ?? null) === null || (value.data ?? null) !== null) return { json, value };
  const data = jsonIn(value.data_base64);
  if (data === undefined) return { json, value };
  const kept = itemsOf(json).filter((member) => !/^"data(_base64)?"/.test(member));
  return { json: withMember(`{${kept.join()}}`, 'data', data), value };
}

function withDefaults({ json, value }: Written, now: string): string {
  if (!isObject(value)) return json;
  const versioned = (value.specversion ?? null) === null ? withMember(json, 'specversion', '"1.0"') : json;
  return (value.time ?? null) === null ? withMember(versioned, 'time', `"${now}"`) : versioned;
}

function refusal(errors: NonNullable<ProblemBody['errors']>, total: number): Problem {
  if (total === 1) return new Problem(400, `the event is invalid: ${errors[0]?.detail}`, errors);
  const first = errors.slice(0, ERRORS_IN_DETAIL).map(({ index, detail }) => `at index ${index}, ${detail}`);
  return new Problem(
    400,
    `${errors.length} of ${total} events are invalid, so none was taken: ${first.join('; ')}`,
    errors,
  );
}

/** The events of a request in any of the modes of CloudEvents over HTTP. One invalid event refuses them all. */
export function readEvents(
  headers: IncomingHttpHeaders,
  body: Buffer,
  now: Date,
  mapped?: ReadonlySet<string>,
): CheckedEvent[] {
  const written = writtenEvents(headers, bodyText(body).trim());
  const time = now.toISOString();
  const events: CheckedEvent[] = [];
  const errors: NonNullable<ProblemBody['errors']> = [];
  written.forEach((one, index) => {
    const json = withDefaults(withPlainData(one), time);
    try {
      events.push({ json, event: decodeEvent(json, mapped) });
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      const id = isObject(one.value) && isName(one.value.id) ? one.value.id : undefined;
      const isOpaque = error.message === 'data is missing' && isObject(one.value) && one.value.data_base64;
      errors.push({
        index,
        id,
        code: error.code,
        detail: isOpaque ? 'data_base64 must be JSON in base64' : error.message,
      });
    }
  });
  if (errors.length) throw refusal(errors, written.length);
  return events;
}
