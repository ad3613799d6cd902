import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { invoicesCsv, recordsCsv } from '../index.ts';
import { billed, focusRows, interval, rowsOf } from '../test-support.ts';
import { csv } from './csv.ts';

const refunded = await billed(
  { vm: { measure: 'time', price: '2' } },
  { taxRate: '0.1', timeZone: 'Asia/Kathmandu' },
  [
    interval('a vm', '01-10T00:15', '01-10T03:15'),
    interval('a vm 0', '01-10T01:45', '01-10T03:15', { revision: 1, arrives: '02-10' }),
  ],
  '03-02',
);

test.each(['=1+1', '+1', '-1+1', '@SUM(A1)', '\t=1', '\r=1', ' =1', '＝1'])('%j stays text', async (name) => {
  const rows = await rowsOf(csv({ name: 'text', amount: 'number' }, [[{ name, amount: '-1.50' }]]));
  expect(rows).toEqual([{ name: `'${name}`, amount: '-1.50' }]);
});

test('separators, quotes and line breaks stay inside their cell', async () => {
  const names = ['a;=1', 'a,"b"', 'a\nb'].map((name) => ({ name }));
  expect(await text(csv({ name: 'text' }, [names]))).toBe('name\n"a;=1"\n"a,""b"""\n"a\nb"\n');
});

test("every export keeps an account's name from running as a formula", async () => {
  const renamed = <Event>(events: Event[]) => events.map((event) => ({ ...event, subject: '=cmd()' }));
  const [invoices, settled] = [renamed(refunded.invoices), renamed(refunded.settled)];
  const focus = focusRows({ ...refunded, invoices, settled }, { provider: '@us' });
  for (const rows of [rowsOf(invoicesCsv(invoices)), focus, rowsOf(recordsCsv(() => settled))]) {
    const cells = (await rows).flatMap((row) => Object.values(row));
    expect(cells).toContain("'=cmd()");
    expect(cells.filter((cell) => /^[=@]/.test(cell))).toEqual([]);
  }
});

test("records are each hour's latest revision, once", async () => {
  const rows = await rowsOf(recordsCsv(() => [...refunded.settled, ...refunded.settled]));
  expect(rows.map(({ hour, revision, seconds, amount }) => [hour, revision, seconds, amount])).toEqual([
    ['2026-01-10T06:00:00+05:45', '0', '3600', '2'],
    ['2026-01-10T07:00:00+05:45', '1', '1800', '1'],
  ]);
});

test('a refund is a negative correction of the earlier period, in UTC', async () => {
  const january = { ChargePeriodStart: '2025-12-31T18:15:00Z', ChargePeriodEnd: '2026-01-31T18:15:00Z' };
  const refund = { InvoiceId: 'acme/2', ChargeClass: 'Correction', BillingPeriodStart: '2026-01-31T18:15:00Z' };
  expect(refunded.invoices[1]?.data.total).toBe('-3.30');
  expect(await focusRows(refunded)).toMatchObject([
    { InvoiceId: 'acme/1', ChargeCategory: 'Usage', ChargeClass: '', BilledCost: '6.00', PricingUnit: 'Unit-Hours' },
    { InvoiceId: 'acme/1', ChargeCategory: 'Tax', BilledCost: '0.60', SkuId: '', PricingQuantity: '' },
    { ...refund, ...january, ChargeCategory: 'Usage', BilledCost: '-3.00', ConsumedQuantity: '-1.5' },
    { ...refund, ...january, ChargeCategory: 'Tax', BilledCost: '-0.30' },
  ]);
});
