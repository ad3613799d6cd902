// Makes an edit again on a document that differs from the one that it was made on.
import { parseInstant } from '@meterline/calendar';
import { compareText, isObject, own, same } from '@meterline/contracts';

type Fields = Record<string, unknown>;
export type Path = readonly string[];

/** These hold entries that stand alone, so one that is missing is the same as one that is empty. */
const COLLECTIONS = ['skus', 'plans', 'prices', 'includes', 'subscriptions', 'changes', 'accountDefaults'];

/** A list of `changes` is edited entry by entry, and an entry is known by its date. */
function fieldsOf(value: unknown, key: string | undefined): Fields | undefined {
  if (key === 'changes' && Array.isArray(value)) {
    const byDate = Object.fromEntries(value.map((change: Fields) => [String(change.from ?? change.date), change]));
    return Object.keys(byDate).length === value.length ? byDate : undefined;
  }
  return isObject(value) ? value : undefined;
}

const isCollection = (key: string | undefined) => key === undefined || COLLECTIONS.includes(key);

/** Both sides as fields, unless the edit added, removed or replaced the value as a whole. */
function sidesOf(before: unknown, after: unknown, key: string | undefined) {
  const [was, is] = [before, after].map((value) => fieldsOf(value ?? (isCollection(key) ? {} : value), key));
  return was && is && { was, is, keys: [...new Set([...Object.keys(was), ...Object.keys(is)])] };
}

function byTime([a]: [string, unknown], [b]: [string, unknown]): number {
  const [first, second] = [parseInstant(a), parseInstant(b)];
  return first === undefined || second === undefined ? compareText(a, b) : first - second;
}

/** The places in which two documents differ. */
export function changedPaths(before: unknown, after: unknown, path: Path = []): Path[] {
  if (same(before, after)) return [];
  const sides = sidesOf(before, after, path.at(-1));
  if (!sides) return [path];
  return sides.keys.flatMap((key) => changedPaths(own(sides.was, key), own(sides.is, key), [...path, key]));
}

/** Whether one place is the other, or lies in it. */
export const overlap = (a: Path, b: Path) => a.every((key, index) => index >= b.length || key === b[index]);

/** `onto`, with what changed from `before` to `after`. A change to something that `onto` lacks is left out. */
export function rebase(before: unknown, after: unknown, onto: unknown, key?: string): unknown {
  if (same(before, onto)) return after;
  if (same(before, after)) return onto;
  const sides = sidesOf(before, after, key);
  if (!sides) return after;
  if (onto === undefined && !isCollection(key)) return undefined;
  const base = fieldsOf(onto ?? {}, key);
  if (!base) return after;
  const entries = [...new Set([...Object.keys(base), ...sides.keys])]
    .map((name): [string, unknown] => [name, rebase(own(sides.was, name), own(sides.is, name), own(base, name), name)])
    .filter(([, value]) => value !== undefined);
  if (entries.length === 0 && (onto === undefined || after === undefined)) return undefined;
  const isList = [before, after, onto].some(Array.isArray);
  return isList ? entries.sort(byTime).map(([, change]) => change) : Object.fromEntries(entries);
}
