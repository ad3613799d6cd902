// A short way to write billing scenarios. Accounts are on UTC, and a time such as `01-10 09:30` is in 2026.
import { parseInstant } from '@meterline/calendar';
import { readConfig, readEvent, type Invoice, type OutputEvent } from '@meterline/contracts';
import { bill } from '../bill.ts';
import { Pipeline } from '../pipeline.ts';
import type { AccountView } from '../views/account-view.ts';

export function iso(time: string): string {
  if (time.includes('T')) return time;
  const [date = '', clock = '00:00'] = time.split(' ');
  return `${date.length === 5 ? '2026-' : ''}${date}T${clock.length === 5 ? `${clock}:00` : clock}Z`;
}

export const at = (time: string) => parseInstant(iso(time)) ?? NaN;

/** The inverse of `iso`, on the wall clock that the text is in. */
export const short = (time: string) =>
  time
    .replace(/^2026-|(Z|[+-]\d\d:\d\d)$/g, '')
    .replace(/(T00:00)?:00$/, '')
    .replace('T', ' ');

let ids = 0;

export function event(type: string, time: string, data: object) {
  return { specversion: '1.0', id: `e${++ids}`, source: 'test', type, subject: 'acme', time: iso(time), data };
}

export const held = (from: string, to: string, quantity: number | string = 1, more = {}) =>
  event('usage.interval', from, { resource: 'a', sku: 'vm', quantity, end: iso(to), ...more });
export const count = (time: string, quantity: number | string, more = {}) =>
  event('usage.count', time, { sku: 'calls', quantity, ...more });
export const state = (time: string, name: string, more = {}) =>
  event('resource.state', time, { resource: 'a', state: name, ...more });
export const reversal = (time: string, quantity: number | string, more = {}) =>
  event('usage.reversal', time, { sku: 'calls', quantity, ...more });
export const payment = (time: string, amount: number | string) => event('payment.received', time, { amount });
export const arriving = (time: string, late: object) => ({ ...late, recordedtime: iso(time) });

/** `vm` costs 1 an hour and `calls` 1 each, unless `skus` says otherwise. */
export function config(account: object = {}, skus: object = {}, more: object = {}) {
  const all = { vm: { price: 1 }, calls: { measure: 'sum', price: 1 }, ...skus };
  return { timeZone: 'UTC', skus: all, accounts: { acme: account }, ...more };
}

/** An account with these subscriptions. One with no `start` starts on 1 January. */
export function holding(subscriptions: Record<string, object>, more: object = {}) {
  const started = Object.entries(subscriptions).map(([name, one]) => [name, { start: '2026-01-01', ...one }] as const);
  return { subscriptions: Object.fromEntries(started), ...more };
}

type DataOf<Type> = Extract<OutputEvent, { type: Type }>['data'];

function describe({ lines }: Pick<Invoice, 'lines'>): string {
  return lines
    .filter(({ type, amount }) => type !== 'usage_fee' || Number(amount) !== 0)
    .map(({ type, amount, correctsPeriod, from }) => `${type}${correctsPeriod ? `(${short(from)})` : ''} ${amount}`)
    .join(', ');
}

export class Outputs {
  constructor(readonly events: OutputEvent[] = []) {}

  of<Type extends OutputEvent['type']>(type: Type): DataOf<Type>[] {
    return this.events.filter((one) => one.type === type).map(({ data }) => data as DataOf<Type>);
  }

  /** The lines of each invoice that charges anything, by the end of its period. */
  get invoices(): Record<string, string> {
    const all = this.of('invoice.issued').map((invoice) => [short(invoice.periodEnd), describe(invoice)] as const);
    return Object.fromEntries(all.filter(([, lines]) => lines));
  }

  get meters() {
    return this.of('invoice.issued').flatMap(({ lines }) => lines.flatMap(({ meters }) => meters));
  }

  get records(): string[] {
    return this.of('period.settled').flatMap(({ records }) =>
      records.map((one) => `${short(one.start)} ${one.seconds}s ${one.quantity} x ${one.unitPrice} = ${one.amount}`),
    );
  }

  get arrears(): string[] {
    return this.of('arrears.changed').map((change) => `${change.status} ${short(change.at)} ${change.owed}`);
  }

  get warnings(): string[] {
    return this.of('warning.raised').map(({ code }) => code);
  }
}

/** What January's usage fee comes to, and the codes of the warnings. */
export async function january(document: object, events: object[]): Promise<string[]> {
  const outputs = await billed(document, events);
  const fee = outputs.of('invoice.issued').at(-1)?.lines[0]?.amount;
  return [fee ?? 'no invoice', ...outputs.warnings, ...outputs.of('event.rejected').map(({ code }) => code)];
}

export async function billed(document: object, events: object[], until = '02-02'): Promise<Outputs> {
  return new Outputs(await bill({ config: document, events, until: iso(until), withRecords: true }));
}

/** A pipeline that is driven step by step, for what a file cannot say: edits, and reads in between. */
export class Session extends Outputs {
  private constructor(
    readonly pipeline: Pipeline,
    events: OutputEvent[],
  ) {
    super(events);
  }

  static async open(document: object): Promise<Session> {
    const events: OutputEvent[] = [];
    const pipeline = await Pipeline.open({ onEvent: (one) => void events.push(one), withRecords: true });
    await pipeline.configure(readConfig(document));
    return new Session(pipeline, events);
  }

  /** Moves the clock to `time`, when `events` arrive. */
  async at(time: string, ...events: object[]): Promise<void> {
    await this.pipeline.tick(at(time));
    await this.pipeline.accept(
      events.map((one) => readEvent(one)),
      (_, rejection) => {
        throw new Error(rejection.message);
      },
    );
  }

  async edit(time: string, document: object, from?: string): Promise<void> {
    await this.at(time);
    await this.pipeline.configure(readConfig(document), from === undefined ? undefined : at(from));
  }

  read<T>(query: (view: AccountView) => T | Promise<T>): Promise<T | undefined> {
    return this.pipeline.views().read('acme', query);
  }
}
