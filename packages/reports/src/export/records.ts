import { secondsOf } from '@meterline/calendar';
import type { SettledEvent } from '@meterline/contracts';
import type { Stream } from '../explain/types.ts';
import { csv, mapped, type Cells } from './csv.ts';

const COLUMNS = {
  account: 'text',
  hour: 'text',
  revision: 'number',
  resource: 'text',
  sku: 'text',
  state: 'text',
  start: 'text',
  end: 'text',
  seconds: 'number',
  quantity: 'number',
  unitPrice: 'number',
  amount: 'number',
  currency: 'text',
  dimensions: 'text',
} as const;

/** Each part of each hour's latest revision, once. */
async function* latestParts(open: () => Stream<SettledEvent>): AsyncGenerator<SettledEvent> {
  const accounts = new Map<string, Map<number, { revision: number; parts: number[] }>>();
  for await (const { subject, data } of open()) {
    const hours = accounts.get(subject) ?? new Map<number, { revision: number; parts: number[] }>();
    const start = secondsOf(data.start);
    if (data.revision > (hours.get(start)?.revision ?? -1)) hours.set(start, { revision: data.revision, parts: [] });
    accounts.set(subject, hours);
  }
  for await (const event of open()) {
    const { start, revision, part } = event.data;
    const latest = accounts.get(event.subject)?.get(secondsOf(start));
    if (latest?.revision !== revision || latest.parts.includes(part)) continue;
    latest.parts.push(part);
    yield event;
  }
}

function recordRows({ subject: account, data }: SettledEvent): Cells<keyof typeof COLUMNS>[] {
  const { start: hour, revision, currency } = data;
  return data.records.map((record) => {
    const dimensions = record.dimensions && JSON.stringify(record.dimensions);
    return { account, hour, revision, currency, ...record, dimensions };
  });
}

/** A row for each record of each hour's latest revision. The events are read twice, so that none is held. */
export const recordsCsv = (open: () => Stream<SettledEvent>) => csv(COLUMNS, mapped(latestParts(open), recordRows));
