import { HEADS } from '@meterline/metering';
import { MemoryStore, accountKey } from '@meterline/state';
import { listKeys, readMarked, type PartitionStore, type Role } from '@meterline/store';
import { STREAM } from '@meterline/worker';
import { IDS, IDS_READ, OPEN, WHOLE, followsFromLog, isJournal, readPlace, type Place } from './meaning.ts';

/** What Redis held in one place when its worker stood at `position`. */
export interface Sighting extends Place {
  position: number;
  value: string | null;
}

/** A worker's state, read a page at a time between the positions `first` and `last`. */
export interface Snapshot {
  first: number;
  last: number;
  sightings: Sighting[];
}

const KEYS_AT_ONCE = 32;

/** Month-close is placed by the feed's own numbering, since a replay's feed has other offsets. */
const POSITIONS = {
  windowing: { marker: ['meta', 'position'], parse: (text = '0') => parseInt(text) },
  'month-close': {
    marker: STREAM,
    parse: (text = '{"sequence":0}') => (JSON.parse(text) as { sequence: number }).sequence + 1,
  },
} as const;

async function forEachKey(keys: readonly string[], read: (key: string) => Promise<void>): Promise<void> {
  for (let from = 0; from < keys.length; from += KEYS_AT_ONCE) {
    await Promise.all(keys.slice(from, from + KEYS_AT_ONCE).map(read));
  }
}

export async function takeSnapshot(store: PartitionStore, role: Role): Promise<Snapshot> {
  const { marker, parse } = POSITIONS[role];
  const snapshot: Snapshot = { first: Infinity, last: 0, sightings: [] };
  const read = async (keys: readonly string[], cursor?: string) => {
    const page = await readMarked(store, marker, keys, cursor);
    const position = parse(page.marker);
    if (!Number.isSafeInteger(position)) throw new Error(`${role} has no position in Redis: let it finish restoring`);
    [snapshot.first, snapshot.last] = [Math.min(snapshot.first, position), Math.max(snapshot.last, position)];
    return { ...page, position };
  };
  const readPages = async (key: string) => {
    let cursor = '0';
    do {
      const { fields, position, cursor: next } = await read([key], cursor);
      for (const one of fields) {
        if (role === 'windowing' || key !== marker[0] || one.field !== marker[1])
          snapshot.sightings.push({ ...one, position });
      }
      cursor = next;
    } while (cursor !== '0');
  };
  const readJournal = async (key: string) => {
    const { fields, position } = await read(key === IDS ? IDS_READ : [key]);
    const memory = new MemoryStore();
    memory.apply(fields);
    snapshot.sightings.push({ key, field: WHOLE, position, value: await readPlace(memory, { key, field: WHOLE }) });
  };

  await read([]);
  const keys = (await listKeys(store)).filter(followsFromLog);
  await forEachKey(
    keys.filter((key) => !isJournal(key)),
    readPages,
  );
  if (role === 'windowing') {
    // Journals come and go, so every account's is read, whether it was listed or not.
    const open = snapshot.sightings.flatMap(({ key, field }) => (key === HEADS ? accountKey('open', field) : []));
    await forEachKey([...new Set([IDS, ...open, ...keys.filter((key) => key.startsWith(OPEN))])], readJournal);
  }
  await read([]);
  return snapshot;
}
