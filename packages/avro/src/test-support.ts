import avro from 'avsc';
import { schemaText } from './event-type.ts';

interface Field {
  name: string;
  type: unknown;
  default?: unknown;
}

const envelope = { specversion: '1.0', id: 'e1', source: 'fleet', subject: 'acme', time: '2026-01-15T09:30:00+05:45' };

export const count = { ...envelope, type: 'usage.count', data: { sku: 'calls', quantity: '0.10000000000000000001' } };

export const EVENTS = [
  count,
  {
    ...envelope,
    type: 'usage.interval',
    data: { resource: 'vm', sku: 'ram', quantity: '512', end: '2026-01-15T10:00:00Z', state: 'stopped', revision: 2 },
  },
  {
    ...envelope,
    type: 'resource.state',
    data: { resource: 'vm', state: 'running', items: { ram: '512', cpu: '0.5' }, expires: '2026-02-01T00:00:00Z' },
  },
  {
    ...envelope,
    type: 'resource.state',
    data: { resource: 'vm', state: 'created', sequence: 2 ** 40, dimensions: { project: 'lab' } },
  },
  { ...envelope, type: 'usage.reversal', data: { sku: 'calls', quantity: '2' } },
  { ...envelope, type: 'charge.added', data: { amount: '-1', description: 'goodwill', currency: 'USD' } },
  { ...envelope, type: 'invoice.credited', data: { invoice: 2, reason: 'bankrupt', writeOff: true } },
  { ...envelope, subject: 'acmé', type: 'payment.received', data: { amount: '12.30' } },
];

/** Today's schema with the fields of `data` changed, as another producer may have it. */
export function variant(change: (fields: Field[]) => Field[]): object {
  const schema = JSON.parse(schemaText) as { fields: Field[] };
  const data = schema.fields.find(({ name }) => name === 'data')?.type as { fields: Field[] };
  data.fields = change(data.fields);
  return schema;
}

export function frame(id: number, payload: Buffer): Buffer {
  const header = Buffer.alloc(5);
  header.writeUInt32BE(id, 1);
  return Buffer.concat([header, payload]);
}

export const write = (id: number, schema: object, event: object): Buffer =>
  frame(id, avro.Type.forSchema(schema as avro.Schema).toBuffer(event));

export const withoutNulls = (value: unknown): unknown =>
  JSON.parse(JSON.stringify(value, (_, field: unknown) => field ?? undefined));
