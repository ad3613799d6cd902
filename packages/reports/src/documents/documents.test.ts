import { extractText } from 'unpdf';
import { expect, test } from 'vitest';
import { creditNotePdf, invoicePage, invoicePdf } from '../index.ts';
import { at, billed, count, event, interval, invoiceOf } from '../test-support.ts';
import { printableInvoice } from './printable.ts';
import { typeset } from './typeset.ts';

const steps = [{ upTo: 1000, price: '0.01' }, { price: '0.005' }];
const skus = {
  vm: { measure: 'time', unit: 'VM', price: '2' },
  calls: { measure: 'sum', tiers: { mode: 'graduated', steps } },
};
const pack = { type: 'pack', sku: 'calls', quantity: 100, fee: '5', start: '2026-01-02', months: 6 };
const months = await billed(
  skus,
  { taxRate: '0.19', subscriptions: { pack } },
  [
    interval('a vm', '01-10', '01-11'),
    count('a calls 1500', '01-12'),
    interval('b vm', '01-20T00:00', '01-20T03:00', { arrives: '02-10' }),
  ],
  '03-02',
);
const first = invoiceOf(months, 1);
const addressed = (seller: object, billTo: object) => ({ ...first, data: { ...first.data, seller, billTo } });
const pagesOf = async (pdf: Buffer) => (await extractText(new Uint8Array(pdf))).text;

test('each SKU has its quantity and unit price, and the totals are net, tax at its rate, and total', () => {
  const { rows, totals } = printableInvoice(first);
  expect(rows.map(({ label, quantity, unitPrice, amount }) => [label, quantity, unitPrice, amount])).toEqual([
    ['calls', '1,500', undefined, '12.00'],
    ['Included in pack pack', '100', '0.00', undefined],
    ['Tier', '1,000', '0.01', undefined],
    ['Tier', '400', '0.005', undefined],
    ['vm', '24', '2.00', '48.00'],
    ['Pack of 100 calls', '1', '5.00', '5.00'],
  ]);
  expect(totals.map(Object.values)).toEqual([
    ['Net', '65.00'],
    ['Tax at 19% on 65.00', '12.35'],
    ['Total, USD', '77.35'],
  ]);
});

test('a correction names its period, and has its own tax', () => {
  const { rows, totals } = printableInvoice(invoiceOf(months, 2));
  const detail = 'Usage in an earlier period, 2026-01-01 to 2026-02-01, corrects INV-acme-000001';
  expect(rows.at(-1)).toMatchObject({ label: 'vm', detail, quantity: '3', unitPrice: '2.00', amount: '6.00' });
  expect(totals[1]).toEqual({
    label: expect.stringContaining('on 6.00, for 2026-01-01 to 2026-02-01'),
    amount: '1.14',
  });
});

test('an invoice of format 1 gets a reference and a date', () => {
  const { reference, issuedAt, seller, billTo, subtotal, tax, taxRate, ...data } = first.data;
  expect(printableInvoice({ ...first, data })).toMatchObject({ reference, issuedAt: data.periodEnd });
});

test('a credit note names its invoice and reason, and splits off the tax', async () => {
  const credited = event('invoice.credited', at('02-05'), {
    invoice: 1,
    amount: '11.90',
    reason: 'Outage on 10 January',
  });
  const parties = { taxRate: '0.19', billTo: { name: 'Acme GmbH', address: 'Ring 2\nBonn', taxId: 'DE123456789' } };
  const month = await billed(skus, parties, [interval('a vm', '01-10', '01-11'), credited], '02-06');
  const [text] = await pagesOf(await creditNotePdf(month.creditNotes[0], invoiceOf(month, 1)));
  expect(text).toMatch(/^Credit note\s+Reference CN-acme-000001\s+Date 2026-02-05[^]*INV-acme-000001 of 2026-02-01/);
  expect(text).toMatch(/Acme GmbH\s+Ring 2\s+Bonn\s+Tax ID: DE123456789[^]*Outage on 10 January 1 10.00 10.00/);
  expect(text).toMatch(/Net 10.00\s+Tax at 19% on 10.00 1.90\s+Total, USD 11.90/);
});

test("users' text stays text on the page", () => {
  const page = invoicePage(addressed({ name: '<script>x</script>' }, { name: 'A & B', address: '"><img src=x>' }));
  expect(page).toContain('&#60;script&#62;');
  expect(page).not.toMatch(/<script|<img/);
});

test('the PDF has both parties, the reference and the totals, and always the same bytes', async () => {
  const invoice = addressed(
    { name: 'Société Łódź (Tj) \\', taxId: 'IE1234567T' },
    { name: '臺灣云计算', taxId: 'DE123456789' },
  );
  const pdf = await invoicePdf(invoice);
  const [text, ...others] = await pagesOf(pdf);
  const wanted = [
    'Société Łódź (Tj) \\',
    '臺灣云计算',
    'IE1234567T',
    'DE123456789',
    'INV-acme-000001',
    '2026-02-01',
    '77.35',
  ];
  for (const words of wanted) expect(text).toContain(words);
  expect(others).toEqual([]);
  expect((await invoicePdf(invoice)).equals(pdf)).toBe(true);
});

test('a long invoice repeats its headings, numbers its pages and loses no row', async () => {
  const fee = first.data.lines[1];
  const lines = Array.from({ length: 45 }, (_, index) => ({ ...fee, description: `Fee ${index}.` }));
  const pages = await pagesOf(await invoicePdf({ ...first, data: { ...first.data, lines } }));
  expect(pages.map((page) => /Unit price[^]*(Page \d of \d)/.exec(page)?.[1])).toEqual(
    [1, 2, 3].map((page) => `Page ${page} of 3`),
  );
  expect(pages.join().match(/Fee \d+\./g)).toEqual(lines.map(({ description }) => description));
});

// Runs are listed from left to right. The shaper turns each Arabic one round.
test.each([
  ['شركة (ACME) 42', ['42', ' (', 'ACME', ') ', 'شركة']],
  ['Branch فرع دبي 15, UAE', ['Branch ', '15', ' ', 'دبي', ' ', 'فرع', ', UAE']],
  ['عام ٢٠٢٦', ['٦٢٠٢', ' ', 'عام']],
  ['Cafe\u0301 北京', ['Café ', '北京']],
  ['a 한\u202e\u0007', ['a <U+D55C>']],
])('%j is set in the order in which it is read', (text, runs) => {
  expect(typeset(text, 'regular', () => true).map((line) => line.map((run) => run.text))).toEqual([runs]);
});

test.each([
  ['one two three', ['one two', 'three']],
  ['abcdefghij', ['abcdefg', 'hij']],
  ['北京市朝阳区路，号', ['北京市朝阳区', '路，号']],
  ['واحد اثنان', ['واحد', 'اثنان']],
])('%j is wrapped', (text, lines) => {
  const joined = (line: { text: string }[]) => line.map((run) => run.text).join('');
  expect(typeset(text, 'regular', (line) => joined(line).length <= 7).map(joined)).toEqual(lines);
});
