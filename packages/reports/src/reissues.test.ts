import { groupBy } from '@meterline/contracts';
import { sumDecimals } from '@meterline/money';
import { describe, expect, test } from 'vitest';
import { printableCreditNote, printableInvoice } from './documents/printable.ts';
import { commitmentsCsv, explainInvoice, invoicesCsv } from './index.ts';
import { checkReports } from './test-checks.ts';
import { at, count, event, focusRows, invoiceOf, replayed, rowsOf, type Billed, type Row } from './test-support.ts';

const skus = { calls: { measure: 'sum', price: '1' } };
const hold = (time: string) => event('invoice.held', at(time), { reason: 'Looks high' });
const approval = (time: string) => event('invoice.approved', at(time), {});
const reissue = (time: string, invoice: number) => event('invoice.reissued', at(time), { invoice, reason: 'Mended' });

async function billed(account: object, events: ReturnType<typeof event>[], until: string) {
  const months = await replayed({ skus, accounts: { acme: { dueDays: 300, ...account } } }, events, until);
  await checkReports(months, new Set());
  return months;
}

/** Each usage line of an invoice, with the resources behind it. */
async function resourcesOn({ invoices, settled, termsOf }: Billed, number: number) {
  const options = { earlier: invoices.map(({ data }) => data), terms: await termsOf('acme') };
  const { lines } = await explainInvoice(invoiceOf({ invoices }, number), { settled: () => settled }, options);
  return lines.flatMap(({ meters }) =>
    meters.map(({ resources }) => resources.map(({ resource, quantity }) => `${resource} ${quantity}`).join(', ')),
  );
}

const sumsBy = (rows: Row[], key: string, column: string) =>
  Object.fromEntries(
    [...groupBy(rows, (row) => row[key])]
      .map(([name, own]) => [name, sumDecimals(own.map((row) => row[column] || '0')).toFixed()])
      .filter(([, sum]) => sum !== '0'),
  );

test('a held invoice is explained with the late usage that came before its approval, to the second', async () => {
  const events = [
    count('a calls 100', '01-05'),
    hold('01-20'),
    count('b calls 20', '01-06', '02-10'),
    count('f calls 5', '02-06'),
    count('g calls 4', '02-07', '03-05'),
    count('c calls 3', '01-07', '03-10'),
    approval('03-10'),
    count('d calls 2', '01-07', '03-10'),
  ];
  const months = await billed({}, events, '04-02');
  expect(await Promise.all([1, 2, 3].map((number) => resourcesOn(months, number)))).toEqual([
    ['a 100, b 20, c 3'],
    ['f 5, g 4'],
    ['d 2'],
  ]);
});

describe('a period that is corrected, credited, reissued and corrected again', async () => {
  const events = [
    count('a calls 100', '01-05'),
    count('f calls 5', '02-06'),
    count('b calls 20', '01-06', '02-10'),
    event('invoice.credited', at('03-03'), { invoice: 1, amount: '11', reason: 'Outage' }),
    count('c calls 3', '01-07', '03-05'),
    reissue('03-10', 1),
    count('d calls 2', '01-07', '03-12'),
    reissue('03-15', 2),
  ];
  const months = await billed({ taxRate: '0.1' }, events, '04-02');

  test('each invoice is explained by the hours that it had', async () => {
    expect(await Promise.all([1, 2, 3, 4, 5].map((number) => resourcesOn(months, number)))).toEqual([
      ['a 100'],
      ['f 5', 'b 20'],
      ['a 100, b 20, c 3'],
      ['f 5', 'b 20'],
      ['d 2'],
    ]);
  });

  test('the reissue says what it replaces, and what other invoices still bill', async () => {
    const earlier = months.invoices.map(({ data }) => data);
    const { replaces, lines } = await explainInvoice(
      invoiceOf(months, 3),
      { settled: () => months.settled },
      { earlier },
    );
    expect([
      replaces,
      ...lines.slice(1).map(({ rows }) => rows.map(({ kind, amount }) => `${kind} ${amount}`)),
    ]).toEqual([1, ['tax 12.3'], ['billed_before -20'], ['billed_before -2']]);
    expect(printableInvoice(invoiceOf(months, 3)).facts).toContainEqual({
      label: 'Replaces',
      value: 'INV-acme-000001',
    });
    expect(printableInvoice(invoiceOf(months, 5)).rows.at(-1)?.detail).toContain('corrects INV-acme-000003');
    expect(printableCreditNote(months.creditNotes[1], invoiceOf(months, 1)).totals.at(-1)?.amount).toBe('99.00');
    expect((await rowsOf(invoicesCsv([invoiceOf(months, 3)])))[0]).toMatchObject({ invoice: '3', replaces: '1' });
  });

  test('FOCUS counts each unit, and each amount, once', async () => {
    const rows = await focusRows(months);
    const used = { a: '100', b: '20', c: '3', d: '2', f: '5' };
    expect([sumsBy(rows, 'ResourceId', 'ConsumedQuantity'), sumsBy(rows, 'ChargeCategory', 'BilledCost')]).toEqual([
      used,
      { Usage: '130', Tax: '13' },
    ]);
    // February's invoice still bills 22 of January.
    const january = await focusRows(months, { wants: (start) => start.startsWith('2026-01') });
    expect(sumsBy(january, 'BillingCurrency', 'BilledCost')).toEqual({ USD: '113.3' });
  });
});

test('a reissue of a period that can no longer change is explained by the hours of the invoice that it copies', async () => {
  const events = [count('a calls 100', '01-05'), count('b calls 20', '01-06', '02-10'), reissue('07-10', 1)];
  const months = await billed({}, events, '07-11');
  expect(await resourcesOn(months, months.invoices.length)).toEqual(['a 100']);
  expect(sumsBy(await focusRows(months), 'ResourceId', 'BilledCost')).toEqual({ a: '100', b: '20' });
});

test('a pack on a reissued invoice is bought once, and drawn once', async () => {
  const bundle = { type: 'pack', sku: 'calls', quantity: 100, fee: '50', start: '2026-01-02', months: 2 };
  const events = [count('a calls 40', '01-05'), count('b calls 50', '01-06', '03-05'), reissue('03-10', 1)];
  const months = await billed({ subscriptions: { bundle } }, events, '04-02');
  const rows = (await focusRows(months)).filter(({ CommitmentDiscountId }) => CommitmentDiscountId);
  expect(
    rows.map((row) => `${row.InvoiceId} ${row.ResourceId} ${row.CommitmentDiscountQuantity} ${row.EffectiveCost}`),
  ).toEqual([
    'acme/3 a 40.0 20.0',
    'acme/3 b 50.0 25.0',
    'acme/3 acme/bundle 100.0 0.0',
    'acme/4 acme/bundle 10.0 5.0',
  ]);
  const uses = await rowsOf(commitmentsCsv(months.views));
  expect(uses.map(({ periodStart, used }) => `${periodStart.slice(0, 7)} ${used}`)).toEqual([
    '2026-01 90',
    '2026-02 0',
    '2026-03 0',
  ]);
});
