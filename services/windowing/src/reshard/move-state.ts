// Resharding without the log: the old shards' state is dealt out by account, as the new shards' first checkpoints.
import { ACCESS } from '@meterline/collections';
import { BILLING_STATES, type BillingState } from '@meterline/engine';
import { REGISTER_KEYS } from '@meterline/journal';
import {
  ConfigLog,
  SEQUENCE_SHIFTS,
  copyConfigLog,
  inputOf,
  readBacklog,
  readControl,
  readFrame,
  requestCheckpoints,
  writeCheckpointData,
  writeNote,
  type Deployment,
} from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';
import { HEADS, ID_KEYS, SHARD, mergeIds, type ShardState } from '@meterline/metering';
import { SettingsError } from '@meterline/runtime';
import { FORMAT, checkKeys, readState, type PartitionStore, type Role, type Write } from '@meterline/store';
import { STREAM } from '@meterline/worker';
import type { ControlState } from '../controls.ts';

const ROLES = ['windowing', 'month-close'] as const;
const CATALOGS = 'catalogs';
/** The hashes whose fields are accounts. */
export const KEYS_BY_ACCOUNT = [HEADS, 'profiles', BILLING_STATES, ACCESS, SEQUENCE_SHIFTS];
/** Those that are made anew for each shard. Month-close fills its register from the accounts' books. */
const KEYS_BY_SHARD: string[] = [SHARD[0], CATALOGS, ...ID_KEYS, ...REGISTER_KEYS];

/** Whether a record can be left unread: the wall clock's next tick makes up for it. */
function isIdle({ signer, topics }: Deployment, role: Role, partition: number, record: LogRecord): boolean {
  if (role === 'month-close') return /^\{"type":"(tick|checkpoint)"/.test(readFrame(record.value)?.text ?? '');
  const type = readControl(signer, topics.usage, partition, record)?.type;
  return type === 'wall-tick' || type === 'checkpoint';
}

/** Redis must hold all that the log says, and have published what follows from it. */
export async function checkDrained(from: Deployment): Promise<void> {
  await new ConfigLog(from).mend();
  for (const role of ROLES) {
    for (const { partition, position, outboxDepth, end } of await readBacklog(from, role)) {
      const behind = new SettingsError(
        `${role} has not finished partition ${partition}. Stop the producers and the API, let the workers catch up, and then stop them`,
      );
      const store = from.store(role, partition);
      if (position === undefined || outboxDepth > 0 || (await store.format()) !== FORMAT) throw behind;
      await checkKeys(store);
      const [state] = role === 'windowing' ? await readDocuments<ShardState>([store], ...SHARD) : [];
      if (state && state.format !== FORMAT)
        throw new SettingsError(`shard ${partition} is not upgraded yet: run "meterline init", and then the workers`);
      for await (const records of from.kafka.readRange(inputOf(from, role), partition, position, end)) {
        if (!records.every((record) => isIdle(from, role, partition, record))) throw behind;
      }
    }
  }
}

const greatestDivisor = (a: number, b: number): number => (b === 0 ? a : greatestDivisor(b, a % b));

/** The old shards that can have accounts of a new one: a name's hash leaves the same remainder by a common divisor. */
function sourcesOf(from: Deployment, to: Deployment, shard: number): number[] {
  const divisor = greatestDivisor(from.shards, to.shards);
  return from.shardNumbers.filter((old) => old % divisor === shard % divisor);
}

async function readDocuments<T>(stores: readonly PartitionStore[], key: string, field: string): Promise<T[]> {
  return Promise.all(stores.map(async (store) => JSON.parse((await store.get(key, [field]))[0] ?? '') as T));
}

const toWrite = ([key, field]: readonly [string, string], value: unknown): Write => ({
  key,
  field,
  value: JSON.stringify(value),
});

/** Wall clocks stand moments apart. A shard goes on from the earliest, and accounts that are past it wait. */
async function windowingDocuments(stores: readonly PartitionStore[]): Promise<Write[]> {
  const states = await readDocuments<ShardState>(stores, ...SHARD);
  const streams = await readDocuments<ControlState>(stores, ...STREAM);
  if (streams.some(({ waiting }) => waiting) || states.some(({ applying }) => applying))
    throw new SettingsError('a shard waits for a part of the configuration: see "meterline rejected"');
  const state = {
    ...states[0],
    clock: Math.min(...states.map(({ clock }) => clock)),
    horizon: Math.max(...states.map(({ horizon }) => horizon)),
    configVersion: Math.max(...states.map(({ configVersion }) => configVersion)),
  };
  const live = streams.some((stream) => stream.live);
  const announcedAtMs = Math.max(...streams.map((stream) => stream.announcedAtMs));
  return [
    toWrite(SHARD, state),
    toWrite(STREAM, { generation: 0, sequence: 0, forwarded: {}, live, announcedAtMs, staged: [] }),
  ];
}

async function monthCloseDocuments(stores: readonly PartitionStore[]): Promise<Write[]> {
  const clock = [SHARD[0], 'clock'] as const;
  return [
    toWrite(clock, Math.min(...(await readDocuments<number>(stores, ...clock)))),
    toWrite(STREAM, { generation: 0, sequence: 0, partial: '' }),
  ];
}

function unregistered(write: Write): Write {
  const { registered, ...state } = JSON.parse(write.value ?? '') as BillingState;
  return { ...write, value: JSON.stringify(state) };
}

async function* accountsIn(store: PartitionStore, isWanted: (account: string) => boolean): AsyncGenerator<Write[]> {
  const isRead = (key: string) => {
    const [, account] = key.split(':');
    if (account !== undefined) return isWanted(decodeURIComponent(account));
    if (KEYS_BY_ACCOUNT.includes(key) || KEYS_BY_SHARD.includes(key)) return KEYS_BY_ACCOUNT.includes(key);
    throw new Error(`Redis has ${store.prefix}${key}, which cannot be dealt out by account`);
  };
  for await (const page of readState(store, isRead)) {
    const wanted = page.filter(({ key, field }) => !KEYS_BY_ACCOUNT.includes(key) || isWanted(field));
    yield wanted.map((write) => (write.key === BILLING_STATES ? unregistered(write) : write));
  }
}

async function* stateOf(from: Deployment, to: Deployment, role: Role, shard: number): AsyncGenerator<Write[]> {
  const all = from.shardNumbers.map((old) => from.store(role, old));
  const sources = sourcesOf(from, to, shard).map((old) => from.store(role, old));
  const [first] = sources as [PartitionStore];
  yield await (role === 'windowing' ? windowingDocuments : monthCloseDocuments)(all);
  yield* readState(first, (key) => key === CATALOGS);
  for (const source of sources) yield* accountsIn(source, (account) => to.homeOf(account) === shard);
  if (role !== 'windowing') return;
  // Ids are hashed with their account, so those of other shards' accounts do no harm until they expire.
  yield* sources.length > 1 ? mergeIds(sources) : readState(first, (key) => ID_KEYS.some((one) => one === key));
}

export async function moveState(from: Deployment, to: Deployment, onProgress?: (done: number, of: number) => void) {
  await copyConfigLog(from, to);
  const marker = { offset: 0, sentAtMs: await requestCheckpoints(to, to.shardNumbers) };
  for (const shard of to.shardNumbers) {
    for (const role of ROLES) {
      const data = await writeCheckpointData(to, shard, stateOf(from, to, role, shard));
      await writeNote(to, shard, { type: 'checkpoint', role, marker, generation: -1, position: 1, figures: {}, data });
    }
    // A log that started at offset 0 would be taken for the whole history.
    await to.kafka.deleteRecords(to.topics.usage, shard, 1);
    onProgress?.(shard + 1, to.shards);
  }
}
