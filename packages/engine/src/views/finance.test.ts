import { expect, test } from 'vitest';
import { Session, config, count, event, holding, payment } from '../rules/support.ts';

const statuses = async (session: Session) =>
  (await session.read((view) => view.receivables())).map(({ status, remaining }) => `${status} ${remaining}`);
const named = (amount: number, invoice: number) => event('payment.received', '03-05', { amount, invoice });

/** Invoices of 100, due on 3 March, and of 50, due on 31 March. The clock is at 10 March. */
async function owing(...events: object[]) {
  const session = await Session.open(config());
  await session.at('01-10', count('01-10', 100), count('02-10', 50));
  await session.at('03-05', ...events);
  await session.at('03-10');
  return session;
}

test.each([
  ['nothing is paid', [], ['overdue 100.00', 'open 50.00']],
  ['a payment settles the oldest', [payment('03-05', 120)], ['paid 0.00', 'open 30.00']],
  ['or the one that it names, and the rest the oldest', [named(70, 2)], ['overdue 80.00', 'paid 0.00']],
  [
    'a refund reopens the newest',
    [payment('03-05', 150), event('payment.refunded', '03-06', { amount: 60 })],
    ['overdue 10.00', 'open 50.00'],
  ],
  [
    'what was paid of a voided invoice goes to the next',
    [named(30, 1), event('invoice.credited', '03-06', { invoice: 1, reason: 'x' })],
    ['credited 0.00', 'open 20.00'],
  ],
])('receivables, where %s', async (_, events, expected) => {
  const session = await owing(...events);
  expect(await statuses(session)).toEqual(expected);
  const remaining = expected.reduce((sum, text) => sum + Number(text.split(' ')[1]), 0).toFixed(2);
  expect(await session.read((view) => view.statement())).toMatchObject({ debt: remaining, ledgerDebt: remaining });
  expect(await session.pipeline.views().ageing()).toMatchObject([{ total: remaining }]);
});

test('the sums by month and by due date follow credit notes and payments', async () => {
  const session = await owing(
    payment('03-05', 30),
    event('invoice.credited', '03-06', { invoice: 1, amount: 20, reason: 'x', writeOff: true }),
  );
  const views = session.pipeline.views();
  expect(await views.finance()).toMatchObject([
    { period: '2026-03', invoices: 0, credited: '20.00', writtenOff: '20.00' },
    { period: '2026-02', invoices: 1, total: '50.00', remaining: '50.00' },
    {
      period: '2026-01',
      invoices: 1,
      total: '100.00',
      remaining: '50.00',
      bySku: [{ sku: 'calls', amount: '100.00' }],
    },
  ]);
  expect((await views.ageing())[0].buckets.map(({ amount }) => amount)).toEqual([
    '50.00',
    '50.00',
    '0.00',
    '0.00',
    '0.00',
  ]);
  expect((await views.creditNotes({ limit: 5 })).rows).toMatchObject([{ account: 'acme', invoice: 1, total: '20.00' }]);
  const { entries } = await session.read((view) => view.statement());
  expect(entries.map(({ kind, debt }) => `${kind} ${debt}`)).toEqual([
    'invoice 100.00',
    'invoice 150.00',
    'payment 120.00',
    'credit_note 100.00',
  ]);
});

test("pages of all accounts' invoices hold each once", async () => {
  const names = Array.from({ length: 1100 }, (_, index) => `a${String(index).padStart(4, '0')}`);
  const fee = holding({ fee: { type: 'one-time', price: 1, start: '2026-01-05' } });
  const accounts = Object.fromEntries(names.map((name, index) => [name, index % 50 ? { start: '2026-01-01' } : fee]));
  const session = await Session.open(config({}, {}, { accounts }));
  await session.at('02-02');
  const views = session.pipeline.views();
  const listed = [];
  for (let after; after !== null;) {
    const page = await views.invoices({ status: ['open', 'overdue'], after, limit: 7 });
    expect(page.count).toBe(22);
    listed.push(...page.rows.map(({ account }) => account));
    after = page.next;
  }
  expect(listed).toEqual(names.filter((_, index) => index % 50 === 0));
  expect(await views.invoices({ period: '2026-01', limit: 1 })).toMatchObject({ count: 1100, next: '2026-01.0.1' });
  expect(await views.invoices({ period: '2026-02', limit: 1 })).toEqual({ count: 0, rows: [], next: null });
});

test("the bill so far has a reservation's hours, shows a plan's fee apart, and the draft is what the close issues", async () => {
  const reservation = { type: 'reservation', sku: 'vm', count: 2, rate: 0.5 };
  const more = { plans: { pro: { fee: 31 } }, seller: { name: 'Example Cloud' } };
  const session = await Session.open(
    config(holding({ reservation }, { plan: 'pro', billTo: { name: 'Acme' } }), {}, more),
  );
  await session.at('01-11', count('01-10', 10));
  expect(await session.read((view) => view.liveBill())).toMatchObject({ total: '250.00', accrued: { total: '10.00' } });
  expect(await session.read((view) => view.draft())).toBeUndefined();
  await session.at('02-01 00:30');
  const draft = await session.read((view) => view.draft());
  expect(draft).toMatchObject({ total: '785.00', seller: more.seller, billTo: { name: 'Acme' } });
  await session.at('02-02');
  expect(session.of('invoice.issued')).toMatchObject([draft]);
});
