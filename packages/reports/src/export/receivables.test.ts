import { readConfig, readEvent } from '@meterline/contracts';
import { Pipeline } from '@meterline/engine';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { ageingCsv, statementCsv } from '../index.ts';
import { at, count, event } from '../test-support.ts';

const seconds = (time: string) => Date.parse(at(time)) / 1000;
const lines = async (pieces: AsyncIterable<string>) => (await text(pieces)).trimEnd().split('\n');

const pipeline = await Pipeline.open({ onEvent: () => undefined });
const skus = { calls: { measure: 'sum', price: '1' } };
await pipeline.configure(readConfig({ timeZone: 'UTC', skus, accounts: { acme: { dueDays: 10 } } }));
for (const one of [
  count('a calls 100', '01-05'),
  { ...count('a calls 7', '01-06'), subject: '=other' },
  count('a calls 50', '02-05'),
  event('payment.received', at('02-10'), { amount: '40' }),
  event('invoice.credited', at('02-15'), { invoice: 1, amount: '5', reason: 'Outage' }),
  event('payment.refunded', at('02-20'), { amount: '10' }),
  count('a calls 20', '03-05'),
]) {
  await pipeline.tick(Date.parse(one.time) / 1000);
  await pipeline.accept([readEvent(one)], () => expect.unreachable());
}
await pipeline.tick(seconds('04-05'));
const views = pipeline.views();

test('what is left of each invoice is aged by its due date', async () => {
  const [head, other, acme] = await lines(ageingCsv(views));
  expect([head, other, acme]).toEqual([
    'account,currency,invoices,oldestDueAt,current,1-30,31-60,61-90,over-90,total',
    "'=other,USD,1,2026-03-03T00:00:00Z,0.00,0.00,7.00,0.00,0.00,7.00",
    'acme,USD,3,2026-02-11T00:00:00Z,20.00,50.00,65.00,0.00,0.00,135.00',
  ]);
  expect(await lines(ageingCsv(views, 'acme'))).toEqual([head, acme]);
});

test('a statement opens with the debt so far, and carries it on', async () => {
  const range = { from: seconds('02-12'), to: seconds('03-02') };
  const rows = (await lines(statementCsv(views, { account: 'acme', ...range }))).map((line) => line.split(','));
  expect(rows.map(([, , kind, , , amount, debt]) => `${kind} ${amount} ${debt}`)).toEqual([
    'kind amount debt',
    'opening  60.00',
    'credit_note -5.00 55.00',
    'refund 10.00 65.00',
    'invoice 50.00 115.00',
  ]);
  expect((await lines(statementCsv(views))).at(-1)).toMatch(/^acme,.*,INV-acme-000003,USD,20.00,135.00$/);
});
