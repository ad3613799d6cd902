// Turns scenarios into a shard's log, and runs both engines over it.
import { BillingShard } from '@meterline/engine';
import { readConfig, readEvent, type InputEvent, type OutputEvent } from '@meterline/contracts';
import { MeteringShard, type Outputs, type ShardConfig } from '@meterline/metering';
import { MemoryStore } from '@meterline/state';
import fc from 'fast-check';
import { instant } from '../model/clock.ts';
import { groupBy, isMoney, type Account, type Catalog, type Event, type Scenario } from '../model/scenario.ts';

export type Entry = { config: ShardConfig } | { events: InputEvent[] } | { tick: number };

export interface Edit {
  time: number;
  catalog: Catalog;
  account: Account;
}

type Times = Partial<Record<'millis' | 'end' | 'endMillis' | 'expires', number>>;

const TYPES = {
  interval: 'usage.interval',
  state: 'resource.state',
  count: 'usage.count',
  reversal: 'usage.reversal',
  payment: 'payment.received',
  refund: 'payment.refunded',
  charge: 'charge.added',
  credit: 'invoice.credited',
  hold: 'invoice.held',
  approval: 'invoice.approved',
  reissue: 'invoice.reissued',
};

export function cloudEvent(subject: string, { id, kind, time, arrival, ...fields }: Event): object {
  const { millis, end, endMillis, expires, ...rest } = fields as Times;
  const data = { ...rest, ...(end && { end: instant(end, endMillis) }), ...(expires && { expires: instant(expires) }) };
  const times = { time: instant(time, millis), recordedtime: instant(arrival) };
  return { specversion: '1.0', id, source: 'test', type: TYPES[kind], subject, ...times, data };
}

/** Every one of `names` has the scenario's configuration, edits and events. */
export const logOf = (scenario: Scenario, edits: readonly Edit[] = [], names = ['acme']): Entry[] =>
  logOfAll(Object.fromEntries(names.map((name) => [name, scenario])), edits);

/** By the account's name. The scenarios share one catalog and end together, and an edit is made to every account. */
export function logOfAll(scenarios: Record<string, Scenario>, edits: readonly Edit[] = []): Entry[] {
  const named = Object.entries(scenarios);
  const { catalog: first, until } = named[0]?.[1] as Scenario;
  let version = 0;
  const configure = (edit?: Edit): Entry => {
    const own = named.map(([name, { account }]) => [name, edit?.account ?? account] as const);
    const document = { ...(edit?.catalog ?? first), accounts: Object.fromEntries(own) };
    const { accounts = {}, ...catalog } = readConfig(JSON.parse(JSON.stringify(document)));
    return { config: { version: ++version, catalog, accounts: Object.entries(accounts) } };
  };
  const all = named.flatMap(([name, { events }]) => events.map((event) => ({ name, event })));
  const arrivals = groupBy(all, ({ event }) => event.arrival);
  const read = (time: number, ofMoney: boolean) => ({
    events: (arrivals.get(time) ?? []).flatMap(({ name, event }) =>
      isMoney(event) === ofMoney ? readEvent(cloudEvent(name, event)) : [],
    ),
  });
  const times = [...new Set([...arrivals.keys(), ...edits.map(({ time }) => time), until])];
  const at = (time: number) => [
    { tick: time - 1 },
    read(time, true),
    { tick: time },
    ...edits.filter((edit) => edit.time === time).map(configure),
    read(time, false),
  ];
  return [configure(), ...times.sort((a, b) => a - b).flatMap(at)];
}

/** What happens at a point where a worker may commit. A crash loses all since the last commit. */
export type Fate = 'go on' | 'commit' | 'restart' | 'crash';

interface Shard {
  drain(): Parameters<MemoryStore['apply']>[0];
}

interface Worker<Engine, Input, Output> {
  open(store: MemoryStore): Promise<Engine>;
  handle(engine: Engine, input: Input): AsyncIterable<void> | Iterable<void>;
  take(engine: Engine): Output[];
}

/** As a worker does: outputs count once they are committed, and an unfinished input is handled again. */
async function work<Engine extends Shard, Input, Output>(
  worker: Worker<Engine, Input, Output>,
  inputs: Input[],
  fate: () => Fate,
  store = new MemoryStore(),
) {
  const outputs: Output[] = [];
  let engine = await worker.open(store);
  let committed = 0;
  const commit = (position: number) => {
    for (const output of worker.take(engine)) outputs.push(JSON.parse(JSON.stringify(output)) as Output);
    store.apply(engine.drain());
    committed = position;
  };
  const survives = (position: number, next = fate()) => {
    if (next === 'commit' || next === 'restart') commit(position);
    return next === 'commit' || next === 'go on';
  };
  for (let position = 0; position < inputs.length;) {
    let alive = true;
    for await (const _step of worker.handle(engine, inputs[position] as Input))
      if (!(alive = survives(position))) break;
    if (alive && survives(++position)) continue;
    [engine, position] = [await worker.open(store), committed];
  }
  commit(inputs.length);
  return { store, outputs };
}

const receiptOf = () => ({ origin: { file: 'log', line: 1 }, original: '', time: 0 });

const windowing: Worker<MeteringShard, Entry | 'upkeep', Outputs> = {
  open: (store) => MeteringShard.open(store),
  take: (shard) => [shard.takeOutputs()],
  async *handle(shard, entry) {
    if (entry === 'upkeep') yield* shard.upkeep();
    else if ('config' in entry) yield* shard.configure(entry.config);
    else if ('tick' in entry) yield* shard.tick(entry.tick);
    else await shard.accept({ events: entry.events, appendTimes: [], reject: () => undefined, receiptOf });
  },
};

const monthClose: Worker<BillingShard, Outputs['feed'][number], OutputEvent> = {
  open: (store) => BillingShard.open(store),
  take: (shard) => shard.takeEvents(),
  handle: (shard, message) => shard.handle(message),
};

/** What month-close starts from in a rebuild: nothing but the documents that were issued. */
async function remembering(issued: readonly OutputEvent[]): Promise<MemoryStore> {
  const store = new MemoryStore();
  const shard = await BillingShard.open(store);
  await shard.remember(issued.filter((one) => one.type === 'invoice.issued' || one.type === 'credit_note.issued'));
  store.apply(shard.drain());
  return store;
}

/** With the outputs of an earlier run as `issued`, it is a rebuild. */
export async function run(log: readonly Entry[], fate: () => Fate = () => 'go on', issued?: readonly OutputEvent[]) {
  const metered = await work(
    windowing,
    log.flatMap((entry): (Entry | 'upkeep')[] => ('events' in entry ? [entry, 'upkeep'] : [entry])),
    fate,
  );
  const feed = metered.outputs.flatMap((outputs) => outputs.feed);
  const billed = await work(monthClose, feed, fate, issued && (await remembering(issued)));
  const events = [...metered.outputs.flatMap((outputs) => outputs.events), ...billed.outputs];
  return { feed, events, stores: { windowing: metered.store, monthClose: billed.store } };
}

/** Round and round. Each round has a commit, so that crashes cannot stop all progress. */
export function cycle(drawn: Fate[]): () => Fate {
  const round: Fate[] = [...drawn, 'commit'];
  let next = 0;
  return () => round[next++ % round.length] ?? 'commit';
}

export const fates = fc.array(fc.constantFrom<Fate>('go on', 'go on', 'commit', 'restart', 'crash'), {
  minLength: 7,
  maxLength: 40,
});
