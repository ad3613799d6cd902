import { isObject } from './fields.ts';
import { sortedByKey } from './order.ts';

/** In the order in which each key first comes. */
export function groupBy<Key, T>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export const firstRepeat = (names: readonly string[]) => names.find((name, index) => names.indexOf(name) < index);

const inKeyOrder = (_: string, value: unknown) =>
  isObject(value) ? Object.fromEntries(sortedByKey(Object.entries(value))) : value;

/** As JSON, in whatever order the keys are. */
export const same = (a: unknown, b: unknown) =>
  a === b || JSON.stringify(a) === JSON.stringify(b) || JSON.stringify(a, inKeyOrder) === JSON.stringify(b, inKeyOrder);
