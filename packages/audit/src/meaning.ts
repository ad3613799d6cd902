// Stored documents as they are compared: by what they say, not by how batches and restarts happened to lay them out.
import { quote } from '@meterline/contracts';
import { SEQUENCE_SHIFTS } from '@meterline/deployment';
import { ID_KEYS, SHARD, describeIds, describeOpenUsage } from '@meterline/metering';
import type { Reader } from '@meterline/state';
import { KEYS_BY_ACCOUNT } from '@meterline/windowing';

/** In place of a field: the journal under this key, taken whole. */
export const WHOLE = '';
export const OPEN = 'open:';
export const IDS = ID_KEYS[0];
/** The ids are judged by the horizon, so it is read with them. */
export const IDS_READ = [...ID_KEYS, SHARD[0]];

export interface Place {
  key: string;
  field: string;
}

export const isJournal = (key: string) => key.startsWith(OPEN) || ID_KEYS.some((one) => one === key);

export const followsFromLog = (key: string) => key !== SEQUENCE_SHIFTS;

export function accountOf({ key, field }: Place): string | undefined {
  if (KEYS_BY_ACCOUNT.includes(key)) return field;
  const escaped = key.split(':')[1];
  try {
    return escaped && decodeURIComponent(escaped);
  } catch {
    return escaped;
  }
}

/** Null for a field that is absent. */
export async function readPlace(reader: Reader, place: Place): Promise<string | null> {
  const { key, field } = place;
  if (!isJournal(key)) return (await reader.get(key, [field]))[0] ?? null;
  const meaning = key === IDS ? describeIds(reader) : describeOpenUsage(reader, accountOf(place) ?? '');
  return JSON.stringify(await meaning.catch(() => 'unreadable'));
}

const byText = (a: unknown, b: unknown) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1);
const isList = (value: unknown): value is unknown[] => Array.isArray(value);
const NAME_SETS = ['skus', 'unpriced'];

/** Lists of tuples, and of names, come from maps, whose order follows from when a worker was restarted. */
function normalize(value: unknown, name: string, depth: number): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!isList(value)) {
    // The generation says where in the feed a run began, which is not a matter of the log.
    const entries = Object.entries(value).filter(([key]) => depth > 0 || key !== 'generation');
    return Object.fromEntries(entries.map(([key, inner]) => [key, normalize(inner, key, depth + 1)]));
  }
  const items = value.map((inner) => normalize(inner, depth === 0 ? 'skus' : '', depth + 1));
  return NAME_SETS.includes(name) || (depth > 0 && items.every(isList)) ? items.sort(byText) : items;
}

const show = (value: unknown) => (value === undefined ? 'nothing' : quote(value));

function firstDifference(found: unknown, expected: unknown, path: string): string | undefined {
  if (found === expected) return undefined;
  if (typeof found !== 'object' || typeof expected !== 'object' || !found || !expected) {
    return `${path || 'it'} is ${show(found)}, and the log gives ${show(expected)}`;
  }
  const [ours, theirs] = [new Map(Object.entries(found)), new Map(Object.entries(expected))];
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const difference = firstDifference(ours.get(key), theirs.get(key), path ? `${path}.${key}` : key);
    if (difference) return difference;
  }
  return undefined;
}

/** The first thing in which two documents differ, in words. */
export function describeDifference(found: string | null, expected: string | null): string | undefined {
  if (found === expected) return undefined;
  if (found === null) return 'it is missing';
  if (expected === null) return 'it does not follow from the log';
  try {
    return firstDifference(normalize(JSON.parse(found), '', 0), normalize(JSON.parse(expected), '', 0), '');
  } catch {
    return 'it is not valid JSON';
  }
}
