// A producer writes every event with the same keys in the same order. Once JSON.parse has read one, a regular
// expression of its layout reads the rest at a fraction of the cost, and keeps the digits of a quantity. It matches
// only valid JSON with plain strings, so whatever it passes over is judged by JSON.parse as before.
import { isObject, type Fields } from './fields.ts';

const STRING = '[^"\\\\\\x00-\\x1f]*';
const NUMBER = '-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][+-]?\\d+)?';
const PLAIN_KEY = /^[a-z][\w-]{0,40}$/i;

const ATTRIBUTES = ['specversion', 'id', 'source', 'type', 'subject', 'time', 'recordedtime'];
const DATA = ['resource', 'sku', 'quantity', 'end', 'state', 'key', 'revision'];
const MAX_KEYS = 24;
const MAX_LAYOUTS = 4;
/** A captured name keeps the whole text that it was cut from alive. */
const MAX_LENGTH = 1024;
/** A layout is learned from one in so many events that none matched, so that unruly ones stay cheap. */
const LEARN_EVERY = 256;

interface Layout {
  pattern: RegExp;
  /** The capture group of each of `ATTRIBUTES` and `DATA`. An absent one has a group that never takes part. */
  groups: number[];
}

function describe(event: Fields, spaced: boolean): Layout | undefined {
  const captured: string[] = [];
  const members = (fields: Fields, wanted: string[], prefix: string): string | undefined => {
    const sources = Object.entries(fields).map(([key, value]) => {
      if (!PLAIN_KEY.test(key)) return undefined;
      if (prefix + key === 'data') return isObject(value) ? members(value, DATA, 'data.') : undefined;
      const open = wanted.includes(key) && captured.push(prefix + key) ? '(' : '(?:';
      if (prefix + key === 'type') return '"(usage\\.interval|usage\\.count)"';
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
  if (source === undefined || !captured.includes('type') || !isObject(event.data)) return undefined;
  const groups = [...ATTRIBUTES, ...DATA.map((key) => `data.${key}`)].map(
    (name) => captured.indexOf(name) + 1 || captured.length + 1,
  );
  return { pattern: new RegExp(`^${source}[ \\r\\n]*$(x)?`), groups };
}

function read({ pattern, groups }: Layout, json: string): Fields | undefined {
  const found = pattern.exec(json);
  if (!found) return undefined;
  const at = (index: number) => found[groups[index] as number];
  const data = {
    resource: at(7),
    sku: at(8),
    quantity: at(9),
    end: at(10),
    state: at(11),
    key: at(12),
    revision: at(13),
  };
  return {
    specversion: at(0),
    id: at(1),
    source: at(2),
    type: at(3),
    subject: at(4),
    time: at(5),
    recordedtime: at(6),
    data,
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
