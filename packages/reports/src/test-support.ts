import type { InvoiceEvent, SettledEvent } from '@meterline/contracts';
import { bill } from '@meterline/engine';

let ids = 0;

const event = (type: string, time: string, data: object, recordedtime?: string) => ({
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
  settled: SettledEvent[];
}

/** Bills the account `acme`. */
export async function billed(skus: object, account: object, events: object[], until = '02-02'): Promise<Billed> {
  const config = { currency: 'USD', timeZone: 'UTC', skus, accounts: { acme: account } };
  const outputs = await bill({ config, events, until: at(until), withRecords: true });
  const rejected = outputs.find((output) => output.type === 'event.rejected');
  if (rejected) throw new Error(rejected.data.reason);
  return {
    invoices: outputs.filter((output) => output.type === 'invoice.issued'),
    settled: outputs.filter((output) => output.type === 'period.settled'),
  };
}

export function invoiceOf({ invoices }: Pick<Billed, 'invoices'>, number: number): InvoiceEvent {
  const invoice = invoices[number - 1];
  if (!invoice) throw new RangeError(`there is no invoice ${number}`);
  return invoice;
}
