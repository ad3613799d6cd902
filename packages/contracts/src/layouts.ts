// A producer writes every event with the same keys in the same order. Once JSON.parse has read one, a regular
// expression of its layout reads the rest at a fraction of the cost, and keeps the digits of a quantity. It matches
// only valid JSON with plain strings, so whatever it passes over is judged by JSON.parse as before.
import { isObject, type Fields } from './fields.ts';
import { mayMeanQuantity } from './missing-quantity.ts';

const STRING = '[^"\\\\\\x00-\\x1f]*';
const NUMBER = '-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?';
const PLAIN_KEY = /^[a-z][\w-]{0,40}$/i;

const TYPES = ['usage.interval', 'usage.count'];
const ATTRIBUTES = ['id', 'source', 'subject', 'time', 'recordedtime'] as const;
const DATA = ['resource', 'sku', 'quantity', 'end', 'state', 'key', 'revision', 'dimensions'] as const;
const MAX_KEYS = 24;
const MAX_LAYOUTS = 4;
/** A captured name keeps the whole text that it was cut from alive. */
const MAX_LENGTH = 1024;
/** A layout is learned from one in so many events that none matched, so that unruly ones stay cheap. */
const LEARN_EVERY = 256;

interface Layout {
  pattern: RegExp;
  type: string;
  /** The capture group of each of `ATTRIBUTES` and `DATA`. An absent one has a group that never takes part. */
  groups: Record<(typeof ATTRIBUTES | typeof DATA)[number], number>;
}

function textMap(space: string): string {
  const pair = `"${STRING}":${space}"${STRING}"`;
  return `\\{(?:${pair}(?:,${space}${pair})*)?\\}`;
}

/** A layout keeps only the billed fields, so it would hide a quantity under another name. */
const hidesQuantity = (event: Fields, data: Fields) =>
  !('quantity' in data) && ('quantity' in event || Object.keys(data).some(mayMeanQuantity));

function describe(event: Fields, spaced: boolean): Layout | undefined {
  const type = TYPES.find((one) => one === event.type);
  if (!type || event.specversion !== '1.0') return undefined;
  const captured: string[] = [];
  const members = (fields: Fields, wanted: readonly string[], prefix: string): string | undefined => {
    const sources = Object.entries(fields).map(([key, value]) => {
      if (!PLAIN_KEY.test(key)) return undefined;
      if (prefix + key === 'data') return isObject(value) ? members(value, DATA, 'data.') : undefined;
      const open = wanted.includes(key) && captured.push(key) ? '(' : '(?:';
      if (prefix + key === 'type' || prefix + key === 'specversion') return `"${String(value).replace('.', '\\.')}"`;
      if (prefix + key === 'data.dimensions') return isObject(value) ? `(${textMap(spaced ? ' ' : '')})` : undefined;
      if (typeof value === 'string') return `"${open}${STRING})"`;
      const takesNumber = open !== '(' || key === 'quantity' || key === 'revision';
      return typeof value === 'number' && takesNumber
        ? `${open}${key === 'revision' ? '0|[1-9]\\d{0,8}' : NUMBER})`
        : undefined;
    });
    if (sources.length > MAX_KEYS || sources.includes(undefined)) return undefined;
    const space = spaced ? ' ' : '';
    return `\\{${Object.keys(fields)
      .map((key, index) => `"${key}":${space}${sources[index]}`)
      .join(`,${space}`)}\\}`;
  };
  const source = members(event, ATTRIBUTES, '');
  if (source === undefined || !isObject(event.data)) return undefined;
  if (hidesQuantity(event, event.data)) return undefined;
  const numbered = [...ATTRIBUTES, ...DATA].map((name) => [name, captured.indexOf(name) + 1 || captured.length + 1]);
  const groups = Object.fromEntries(numbered) as Layout['groups'];
  return { pattern: new RegExp(`^${source}[ \\r\\n]*$(x)?`), type, groups };
}

function read({ pattern, type, groups }: Layout, json: string): Fields | undefined {
  const found = pattern.exec(json);
  if (!found) return undefined;
  const dimensions = found[groups.dimensions];
  return {
    specversion: '1.0',
    id: found[groups.id],
    source: found[groups.source],
    type,
    subject: found[groups.subject],
    time: found[groups.time],
    recordedtime: found[groups.recordedtime],
    data: {
      resource: found[groups.resource],
      sku: found[groups.sku],
      quantity: found[groups.quantity],
      end: found[groups.end],
      state: found[groups.state],
      key: found[groups.key],
      revision: found[groups.revision],
      dimensions: dimensions === undefined ? undefined : (JSON.parse(dimensions) as unknown),
    },
  };
}

/** The layouts of recent intervals and counts. They change how quickly an event is read, and nothing else. */
export class Layouts {
  private readonly known: Layout[] = [];
  private misses = 0;

  /** The billed fields of an event whose layout is known, unvalidated. */
  read(json: string): Fields | undefined {
    if (json.length > MAX_LENGTH) return undefined;
    for (const layout of this.known) {
      const event = read(layout, json);
      if (event) return event;
    }
    return undefined;
  }

  /** Offers valid JSON that `read` passed over. */
  learn(json: string): void {
    if (json.length > MAX_LENGTH || this.misses++ % LEARN_EVERY !== 0) return;
    const event: unknown = JSON.parse(json);
    const layout = isObject(event) ? describe(event, json.includes('": ')) : undefined;
    if (layout?.pattern.test(json) && this.known.unshift(layout) > MAX_LAYOUTS) this.known.pop();
  }
}
