// Turns scenarios into a shard's log, and runs both engines over it.
import { BillingShard } from '@meterline/engine';
import { readConfig, readEvent, type InputEvent, type OutputEvent } from '@meterline/contracts';
import { MeteringShard, type Outputs, type ShardConfig } from '@meterline/metering';
import { MemoryStore } from '@meterline/state';
import { instant } from '../model/clock.ts';
import { groupBy, type Account, type Catalog, type Event, type Scenario } from '../model/scenario.ts';

export type Entry = { config: ShardConfig } | { events: InputEvent[] } | { tick: number };

export interface Edit {
  time: number;
  catalog: Catalog;
  account: Account;
}

type Times = Partial<Record<'millis' | 'end' | 'endMillis' | 'expires', number>>;

const MONEY = ['payment', 'refund', 'charge', 'credit'];
const TYPES = {
  interval: 'usage.interval',
  state: 'resource.state',
  count: 'usage.count',
  reversal: 'usage.reversal',
  payment: 'payment.received',
  refund: 'payment.refunded',
  charge: 'charge.added',
  credit: 'invoice.credited',
};

export function cloudEvent(subject: string, { id, kind, time, arrival, ...fields }: Event): object {
  const { millis, end, endMillis, expires, ...rest } = fields as Times;
  const data = { ...rest, ...(end && { end: instant(end, endMillis) }), ...(expires && { expires: instant(expires) }) };
  const times = { time: instant(time, millis), recordedtime: instant(arrival) };
  return { specversion: '1.0', id, source: 'test', type: TYPES[kind], subject, ...times, data };
}

/** Every one of `names` has the scenario's configuration, edits and events. */
export function logOf(scenario: Scenario, edits: readonly Edit[] = [], names = ['acme']): Entry[] {
  let version = 0;
  const configure = (edit: Pick<Edit, 'catalog' | 'account'>): Entry => {
    const document = { ...edit.catalog, accounts: Object.fromEntries(names.map((name) => [name, edit.account])) };
    const { accounts = {}, ...catalog } = readConfig(JSON.parse(JSON.stringify(document)));
    return { config: { version: ++version, catalog, accounts: Object.entries(accounts) } };
  };
  const read = (events: Event[]) => ({
    events: events.flatMap((event) => names.map((name) => readEvent(cloudEvent(name, event)))),
  });
  const arrivals = groupBy(scenario.events, ({ arrival }) => arrival);
  const times = [...new Set([...arrivals.keys(), ...edits.map(({ time }) => time), scenario.until])];
  const at = (time: number) => [
    { tick: time - 1 },
    read(arrivals.get(time)?.filter(({ kind }) => MONEY.includes(kind)) ?? []),
    { tick: time },
    ...edits.filter((edit) => edit.time === time).map(configure),
    read(arrivals.get(time)?.filter(({ kind }) => !MONEY.includes(kind)) ?? []),
  ];
  return [configure(scenario), ...times.sort((a, b) => a - b).flatMap(at)];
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
) {
  const store = new MemoryStore();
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

export async function run(log: readonly Entry[], fate: () => Fate = () => 'go on') {
  const metered = await work(
    windowing,
    log.flatMap((entry): (Entry | 'upkeep')[] => ('events' in entry ? [entry, 'upkeep'] : [entry])),
    fate,
  );
  const feed = metered.outputs.flatMap((outputs) => outputs.feed);
  const billed = await work(monthClose, feed, fate);
  const events = [...metered.outputs.flatMap((outputs) => outputs.events), ...billed.outputs];
  return { feed, events, stores: { windowing: metered.store, monthClose: billed.store } };
}
