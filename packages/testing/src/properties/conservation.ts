// Finds the usage events that vanish. It asks the engine alone: an event is in a meter if that meter answers to it.
import type { OutputEvent, WarningEvent } from '@meterline/contracts';
import { dataOf } from './figures.ts';

export interface Input {
  id: string;
  type: string;
  time: string;
  recordedtime: string;
  data: {
    resource?: string;
    sku?: string;
    quantity?: number | null;
    key?: string;
    end?: string;
    revision?: number;
    state?: string;
    sequence?: number;
    items?: Record<string, number>;
    expires?: string;
    /** Of an event of another system's type, each for the SKU of that name. */
    prompt?: number;
    cached?: number;
  };
}

export type Engine = (events: readonly Input[]) => Promise<OutputEvent[]>;

/** So large that the other events do not show beside it. */
const HUGE = 1e12;
const FOREIGN_SKUS = ['prompt', 'cached'] as const;
const secondOf = (time = '') => Math.floor(Date.parse(time) / 1000);
const changed = (event: Input, data: Input['data']): Input => ({ ...event, data: { ...event.data, ...data } });

/** One SKU of one event. */
interface Claim {
  event: Input;
  sku: string;
  /** By how much the SKU's meter must at least be higher with `more` than with `less`. */
  units: number;
  more: Input[];
  less: Input[];
}

/** How many seconds of a span no interval of a higher revision has. */
function unbeatenSeconds(all: readonly Input[], event: Input, sku: string, end: number): number {
  const { resource, revision = 0 } = event.data;
  const rivals = all.filter(({ data }) => data.resource === resource && data.sku === sku);
  const higher = rivals.filter(({ data }) => (data.revision ?? 0) > revision);
  let seconds = 0;
  for (let time = secondOf(event.time); time < end; time++) {
    if (!higher.some((one) => secondOf(one.time) <= time && time < secondOf(one.data.end))) seconds++;
  }
  return seconds;
}

function* stateClaims(all: Input[], event: Input): Generator<Claim> {
  const { resource, state, items, expires, sequence = 0 } = event.data;
  if (state === 'deleted' || (state === 'stopped' && !items)) return;
  const others = all.filter((one) => one !== event && one.data.state && one.data.resource === resource);
  const later = others.filter(
    ({ time, data }) => time > event.time || (time === event.time && (data.sequence ?? 0) >= sequence),
  );
  const end = Math.min(secondOf(expires), ...later.map(({ time }) => secondOf(time)));
  for (const sku of Object.keys(items ?? { vm: 1 })) {
    // A state with no items holds those of an earlier one.
    const holders = items ? [event] : others.filter(({ data }) => data.items);
    const more = all.map((one) => (holders.includes(one) ? changed(one, { items: { [sku]: HUGE } }) : one));
    const less = more.with(all.indexOf(event), changed(event, { items: {} }));
    yield { event, sku, units: (HUGE * unbeatenSeconds(all, event, sku, end)) / 3600, more, less };
  }
}

function* claimsOf(all: Input[], event: Input): Generator<Claim> {
  const { sku = '', quantity, key, end } = event.data;
  const claim = (units: number, data: Input['data'], name = sku): Claim => {
    return { event, sku: name, units, more: all.with(all.indexOf(event), changed(event, data)), less: all };
  };
  if (event.type === 'resource.state') yield* stateClaims(all, event);
  else if (event.type === 'usage.reversal') yield claim(quantity ?? 0, { quantity: 0 });
  else if (event.type === 'usage.count' && sku === 'users' && key) {
    yield { ...claim(1, { key: 'stranger' }), less: all.filter((one) => one !== event) };
  } else if (event.type === 'usage.count') yield claim(HUGE, { quantity: HUGE });
  else if (event.type === 'usage.interval') {
    const exact = (Date.parse(end ?? '') - Date.parse(event.time)) / 1000;
    const floored = secondOf(end) - secondOf(event.time);
    const seconds = sku === 'job' || !floored ? exact : unbeatenSeconds(all, event, sku, secondOf(end));
    yield claim((HUGE * seconds) / 3600, { quantity: HUGE });
  } else for (const name of FOREIGN_SKUS) yield claim(HUGE, name in event.data ? { [name]: HUGE } : {}, name);
}

/** An event with its id, type and SKU came before it, and said the same or more. */
function isTrueRepeat(all: readonly Input[], { event, sku }: Claim): boolean {
  const lengthOf = ({ time, data }: Input) => data.end && Date.parse(data.end) - Date.parse(time);
  const said = (one: Input) => {
    const { quantity, key, revision, [sku as 'prompt']: property } = one.data;
    return [one.id, one.type, one.data.sku, quantity, key, revision, property, lengthOf(one)].join();
  };
  const counted = event.type !== 'resource.state' && (event.type !== 'usage.interval' || sku === 'job');
  const arrived = all.toSorted((a, b) => secondOf(a.recordedtime) - secondOf(b.recordedtime));
  const saysNothing = event.type === 'llm.request' && !(sku in event.data);
  const same = (one: Input) =>
    saysNothing ? one.id === event.id && one.type === event.type : said(one) === said(event);
  return counted && arrived.find(same) !== event;
}

/** Warnings are bounded, so one may speak for all the events of its SKU in a day or a period, or of its resource. */
function speaksFor({ time, data }: WarningEvent, { event, sku }: Claim): boolean {
  const sameDay = data.sku === sku && time.slice(0, 10) === event.recordedtime.slice(0, 10);
  const samePeriod = data.sku === sku && time.slice(0, 7) === event.time.slice(0, 7);
  const sameResource = event.type === 'resource.state' && data.resource === event.data.resource;
  const kind = event.type.replace('usage.', '');
  const speaks: Partial<Record<WarningEvent['data']['code'], boolean>> = {
    shorter_than_a_second: sameDay && secondOf(event.time) === secondOf(event.data.end),
    conflicting_duplicate: sameDay && data.message.includes(`"${event.id}"`),
    property_missing: sameDay && !(sku in event.data),
    state_after_delete: sameResource,
    items_missing: sameResource && !event.data.items,
    reversal_exceeds_usage: samePeriod && kind === 'reversal',
    unpriced: samePeriod && (data.message.includes('has no price') || data.message.includes(`bill ${kind}`)),
  };
  return speaks[data.code] ?? false;
}

const isNamed = (outputs: readonly OutputEvent[], claim: Claim) =>
  outputs.some((output) => output.type === 'warning.raised' && speaksFor(output, claim)) ||
  dataOf(outputs, 'event.rejected').some(({ original }) => original === JSON.stringify(claim.event));

function used(outputs: readonly OutputEvent[], sku: string): number {
  const meters = dataOf(outputs, 'invoice.issued').flatMap(({ lines }) => lines.flatMap((line) => line.meters));
  return meters.filter((meter) => meter.sku === sku).reduce((sum, meter) => sum + Number(meter.used), 0);
}

/** The events of which some part is in no meter, is no true repeat, is not outranked, and is not reported. */
export async function vanished(engine: Engine, events: Input[]): Promise<Input[]> {
  const outputs = await engine(events);
  const lost = new Set<Input>();
  for (const claim of events.flatMap((event) => [...claimsOf(events, event)])) {
    if (!claim.units || isTrueRepeat(events, claim) || isNamed(outputs, claim)) continue;
    const [more, less] = [await engine(claim.more), claim.less === events ? outputs : await engine(claim.less)];
    if (used(more, claim.sku) - used(less, claim.sku) < claim.units * 0.999) lost.add(claim.event);
  }
  return [...lost];
}
