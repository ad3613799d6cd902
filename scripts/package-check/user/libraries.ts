// Compiled with no @types packages, and then run. Each expected error proves that a type is more than `any`.
import { startConsumer, type InvoiceEvent } from 'meterline/consumer';
import { ConfigError, bill, type BillOptions, type Config, type OutputEvent } from 'meterline/engine';
import { createProducer, type CountUsage } from 'meterline/producer';
// @ts-expect-error The engine's parts are internal.
export type { Pipeline } from 'meterline/engine';

const count: CountUsage = { account: 'acme', sku: 'calls', quantity: 250n, time: '2026-03-05T00:00:00Z' };
// @ts-expect-error A count needs its SKU.
export const incomplete: CountUsage = { account: 'acme' };
// @ts-expect-error Money is a string.
export const total = (event: InvoiceEvent): number => event.data.total;
// @ts-expect-error There is no such measure.
export const measure: Config['skus'][string]['measure'] = 'average';

export async function engine(): Promise<unknown> {
  const envelope = { specversion: '1.0', id: '1', source: 'check', type: 'usage.count', subject: 'acme' };
  const options: BillOptions = {
    config: { skus: { calls: { measure: 'sum', price: '0.01' } } },
    events: [{ ...envelope, time: count.time, data: { sku: 'calls', quantity: '250' } }],
  };
  const events: OutputEvent[] = await bill(options);
  const refusal: unknown = await bill({ config: { skuz: {} }, events: [] }).catch((error: unknown) => error);
  return {
    totals: events.flatMap((event) => (event.type === 'invoice.issued' ? event.data.total : [])),
    refused: refusal instanceof ConfigError && refusal.problems.map(({ path }) => path),
  };
}

export async function produce(): Promise<number> {
  const producer = createProducer();
  await producer.count(count);
  await producer.close();
  return producer.pending;
}

export async function consume(): Promise<string> {
  let receive: (total: string) => void;
  const received = new Promise<string>((resolve) => (receive = resolve));
  const consumer = await startConsumer({
    group: 'check',
    handlers: { 'invoice.issued': (event) => receive(event.data.total) },
  });
  return received.finally(() => consumer.stop());
}
