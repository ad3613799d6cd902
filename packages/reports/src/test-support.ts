import { text } from 'node:stream/consumers';
import { secondsOf } from '@meterline/calendar';
import {
  readConfig,
  readEvent,
  type CreditNoteEvent,
  type InvoiceEvent,
  type OutputEvent,
  type SettledEvent,
} from '@meterline/contracts';
import { Pipeline, bill } from '@meterline/engine';
import type { Terms } from '@meterline/terms';
import { parse } from 'csv-parse/sync';
import { focusCsv, type FocusOptions } from './focus/focus.ts';

let ids = 0;

export const event = (type: string, time: string, data: object, recordedtime?: string) => ({
  ...{ specversion: '1.0', id: String(++ids), source: 'test', type, subject: 'acme', time, data },
  ...(recordedtime && { recordedtime }),
});

/** A day and time of 2026 in UTC, such as `01-20T10:50`. */
export const at = (time: string) => `2026-${time}${'T00:00:00Z'.slice(time.length - 5)}`;

export function interval(what: string, start: string, end: string, extra: Record<string, unknown> = {}) {
  const [resource, sku, quantity = '1'] = what.split(' ');
  const { arrives, ...rest } = extra;
  const data = { resource, sku, quantity, end: at(end), ...rest };
  return event('usage.interval', at(start), data, typeof arrives === 'string' ? at(arrives) : undefined);
}

export function count(what: string, time: string, arrives?: string) {
  const [resource, sku, quantity, key] = what.split(' ');
  return event('usage.count', at(time), { resource, sku, quantity, key }, arrives && at(arrives));
}

export interface Billed {
  invoices: InvoiceEvent[];
  creditNotes: CreditNoteEvent[];
  settled: SettledEvent[];
  termsOf(account: string): Promise<Terms>;
}

export const sorted = (outputs: readonly OutputEvent[]) => ({
  invoices: outputs.filter((output) => output.type === 'invoice.issued'),
  creditNotes: outputs.filter((output) => output.type === 'credit_note.issued'),
  settled: outputs.filter((output) => output.type === 'period.settled'),
});

export async function billedUnder(config: object, events: object[], until: string) {
  const outputs = await bill({ config, events, until, withRecords: true });
  const { accounts, ...catalog } = readConfig(config);
  const termsOf = async (account: string) => {
    const pipeline = await Pipeline.open({ onEvent: () => undefined });
    await pipeline.configure({ ...catalog, accounts: { [account]: accounts?.[account] ?? {} } });
    return pipeline.termsOf(account);
  };
  return { ...sorted(outputs), termsOf, rejected: outputs.find((output) => output.type === 'event.rejected') };
}

/** Bills the account `acme`. */
export async function billed(
  skus: object,
  account: object,
  events: object[],
  until = '02-02',
  more = {},
): Promise<Billed> {
  const config = { currency: 'USD', timeZone: 'UTC', skus, accounts: { acme: account }, ...more };
  const { rejected, ...result } = await billedUnder(config, events, at(until));
  if (rejected) throw new Error(rejected.data.reason);
  return result;
}

/** Bills with a pipeline whose accounts can be read afterwards. Any rejection throws. */
export async function replayed(config: object, events: ReturnType<typeof event>[], until: string) {
  const outputs: OutputEvent[] = [];
  const pipeline = await Pipeline.open({ onEvent: (output) => void outputs.push(output), withRecords: true });
  await pipeline.configure(readConfig({ timeZone: 'UTC', ...config }));
  const arrival = ({ time, recordedtime = time }: (typeof events)[number]) => secondsOf(recordedtime);
  for (const one of events.toSorted((a, b) => arrival(a) - arrival(b))) {
    await pipeline.tick(arrival(one));
    await pipeline.accept([readEvent(one)], (_, rejection) => {
      throw rejection;
    });
  }
  await pipeline.tick(secondsOf(at(until)));
  const rejected = outputs.find((output) => output.type === 'event.rejected');
  if (rejected) throw new Error(rejected.data.reason);
  const termsOf = (account: string) => Promise.resolve(pipeline.termsOf(account));
  return { ...sorted(outputs), termsOf, views: pipeline.views() };
}

/** The same, with invoices as formats 1 and 2 have them. */
export const withoutTrace = (billed: Billed): Billed => ({
  ...billed,
  invoices: billed.invoices.map((invoice) => {
    const lines = invoice.data.lines.map(({ allowances, steps, ...line }) => ({
      ...line,
      meters: line.meters.map(({ stretches, ...meter }) => ({
        ...meter,
        allowances: meter.allowances.map(({ spent, ...allowance }) => allowance),
      })),
    }));
    return { ...invoice, data: { ...invoice.data, lines } };
  }),
});

export type Row = Record<string, string>;

export const rowsOf = async (pieces: AsyncIterable<string>) => parse<Row>(await text(pieces), { columns: true });

export function focusRows({ invoices, creditNotes, settled, termsOf }: Billed, options?: FocusOptions): Promise<Row[]> {
  const source = { invoices: () => invoices, creditNotes: () => creditNotes, settled: () => settled, termsOf };
  return rowsOf(focusCsv(source, options));
}

export function invoiceOf({ invoices }: Pick<Billed, 'invoices'>, number: number): InvoiceEvent {
  const invoice = invoices[number - 1];
  if (!invoice) throw new RangeError(`there is no invoice ${number}`);
  return invoice;
}
