import { isAbsent, readName, readObject, wrong } from './fields.ts';
import { LIMITS } from './limits.ts';
import { sortedByKey } from './order.ts';
import { Rejection } from './rejection.ts';

/** Pairs of name and value, in the order of the names, as JSON; empty for none. Equal ones are equal strings. */
export type Dimensions = string;

export function toDimensions(pairs: Iterable<[name: string, value: string]>): Dimensions {
  const sorted = sortedByKey(pairs);
  return sorted.length ? JSON.stringify(sorted) : '';
}

export const dimensionPairs = (dimensions: Dimensions) =>
  (dimensions ? JSON.parse(dimensions) : []) as [name: string, value: string][];

/** Only those of `names`. */
export function keepDimensions(dimensions: Dimensions, names: readonly string[] | undefined): Dimensions {
  if (!dimensions || !names?.length) return '';
  return toDimensions(dimensionPairs(dimensions).filter(([name]) => names.includes(name)));
}

/** Undefined for a value that is left out or empty. A number or boolean stands for its spelling. */
export function readDimensionValue(field: string, value: unknown): string | undefined {
  if (isAbsent(value) || value === '') return undefined;
  if (typeof value === 'object') throw wrong(field, value, 'text');
  return readName(field, String(value));
}

export function readDimensions(value: unknown): Dimensions {
  if (isAbsent(value)) return '';
  const entries = Object.entries(readObject('data.dimensions', value));
  if (entries.length > LIMITS.dimensionsPerEvent) {
    const reason = `data.dimensions has ${entries.length} names; the limit is ${LIMITS.dimensionsPerEvent}`;
    throw new Rejection('too_large', reason);
  }
  return toDimensions(
    entries.flatMap(([name, given]): [string, string][] => {
      const text = readDimensionValue(`data.dimensions.${name}`, given);
      return text === undefined ? [] : [[readName('a name in data.dimensions', name), text]];
    }),
  );
}
