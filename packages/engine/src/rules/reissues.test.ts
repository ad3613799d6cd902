import { describe, expect, test } from 'vitest';
import { charge, credit, ledgersOn, preview, reissue, statuses } from './books-support.ts';
import { Session, config, count, event, holding, payment, reversal, short } from './support.ts';

/** An invoice of 1,000 for January, issued on 1 February. */
async function invoiced(account: object = {}, more: object = {}) {
  const session = await Session.open(config(account, {}, more));
  await session.at('01-05', count('01-05', 1000));
  await session.at('02-02');
  return session;
}

const mend = (session, time = '02-04') => session.at(time, reversal('01-06', 400));
const totals = (session) => session.of('invoice.issued').map(({ total }) => total);
const notes = (session) => session.of('credit_note.issued').map(({ invoice, total }) => `${invoice}: ${total}`);
const debtOf = (session) => session.read((view) => view.debt);
const reasons = (session) => session.of('event.rejected').map(({ reason }) => reason);

describe('an invoice of 1,000 that should be 600', () => {
  test('is voided and mended, which is warned of, and a reissue bills the 600', async () => {
    const session = await invoiced();
    await session.at('02-03', credit('02-03'));
    await mend(session);
    await session.at('02-06', reissue('02-06'));
    await session.at('04-02');
    expect(session.of('warning.raised')).toMatchObject([
      { code: 'credited_twice', message: expect.stringContaining('invoice.reissued') },
    ]);
    expect([totals(session), notes(session)]).toEqual([['1000.00', '600.00', '0.00', '0.00'], ['1: 1000.00']]);
    expect(await ledgersOn(session)).toEqual({ 'assets:receivable': '600', 'revenue:calls': '-600' });
  });

  test.each([
    ['before the correction is invoiced', '02-06', ['1: 400.00', '1: 600.00']],
    ['after it', '03-06', ['1: 400.00', '1: 200.00']],
  ])('is credited 400 and mended, which is warned of once, and reissued %s', async (_, time, expected) => {
    const session = await invoiced();
    await session.at('02-03', credit('02-03', { amount: 400 }));
    await mend(session);
    await session.at(time, reissue(time));
    await session.at('05-02');
    expect([session.warnings, notes(session), await debtOf(session)]).toEqual([['credited_twice'], expected, '600.00']);
    expect(session.of('invoice.issued').find(({ replaces }) => replaces === 1)).toMatchObject({ total: '600.00' });
  });

  test('is mended and then credited, which is warned of too', async () => {
    const session = await invoiced();
    await mend(session);
    await session.at('02-05', credit('02-05', { amount: 400 }));
    expect(session.warnings).toEqual(['credited_twice']);
  });

  test.each([[0], [500]])('is mended and 600 is paid: in good standing, with %i used in February', async (february) => {
    const session = await invoiced({ dueDays: 14, graceDays: 7 });
    await mend(session);
    await session.at('02-10', payment('02-10', 600), count('02-10', february));
    await session.at('03-14');
    expect(session.arrears).toEqual([]);
    await session.at('03-16');
    expect(session.arrears).toEqual(february ? ['grace 03-15 500.00'] : []);
  });

  test('is repriced by an edit, which ends arrears at once', async () => {
    const session = await invoiced({ dueDays: 5 });
    await session.at('02-05', payment('02-05', 600));
    await session.edit('02-10 09:30', config({ dueDays: 5 }, { calls: { measure: 'sum', price: 0.6 } }));
    await session.at('02-11');
    expect(session.arrears).toEqual(['grace 02-06 400.00', 'cleared 02-10 09:00 0.00']);
  });

  test('is reissued with usage that arrived since the last tick', async () => {
    const session = await invoiced();
    await session.at('02-04', reversal('01-06', 400), reissue('02-04'));
    expect(totals(session)).toEqual(['1000.00', '600.00']);
  });

  test('is reissued on a balance, which gets the 400 back once', async () => {
    const session = await invoiced({ payment: 'balance', graceDays: 99 });
    await session.at('02-02', payment('02-02', 1000));
    await mend(session);
    await session.at('02-06', reissue('02-06'));
    const balances = [await session.read((view) => view.summary().balance)];
    await session.at('03-02');
    balances.push(await session.read((view) => view.summary().balance));
    expect(balances).toEqual(['400.00', '400.00']);
    expect(await ledgersOn(session)).toEqual({
      'assets:cash': '1000',
      'liabilities:prepaid': '-400',
      'revenue:calls': '-600',
    });
  });
});

test("a reissue has today's parties and a new due date, and ends arrears until then", async () => {
  const session = await invoiced({ dueDays: 5, billTo: { name: 'Acne' } });
  await session.edit('02-08', config({ dueDays: 5, billTo: { name: 'Acme' } }));
  await session.at('02-10 15:00', reissue('02-10 15:00'));
  await session.at('02-16');
  const [, invoice] = session.of('invoice.issued');
  expect(invoice).toMatchObject({ number: 2, replaces: 1, billTo: { name: 'Acme' }, total: '1000.00' });
  expect([invoice.periodEnd, invoice.issuedAt, invoice.dueAt].map(short)).toEqual(['02-01', '02-10 15:00', '02-15']);
  expect(session.arrears).toEqual(['grace 02-06 1000.00', 'cleared 02-10 15:00 0.00', 'grace 02-15 1000.00']);
});

test('what was paid moves to the new invoice, past an older one that is open, as does a later payment for the old', async () => {
  const session = await invoiced();
  await session.at('02-10', count('02-10', 50));
  await session.at('03-02', payment('03-02', 300), reissue('03-02'));
  expect(await statuses(session)).toEqual(['credited 0.00', 'open 50.00', 'open 700.00']);
  await session.at('03-03', event('payment.received', '03-03', { amount: 700, invoice: 1 }));
  expect(await statuses(session)).toEqual(['credited 0.00', 'open 50.00', 'paid 0.00']);
});

test('a write-off is reversed, with its tax', async () => {
  const session = await invoiced({ taxRate: 0.1 });
  await session.at('02-03', payment('02-03', 440), credit('02-03', { writeOff: true }));
  expect(await ledgersOn(session)).toMatchObject({ 'expenses:bad-debt': '600' });
  await session.at('02-06', reissue('02-06'));
  expect(await ledgersOn(session)).toEqual({
    'assets:cash': '440',
    'assets:receivable': '660',
    'liabilities:tax:sales': '-100',
    'revenue:calls': '-1000',
  });
  expect(await session.read((view) => view.receivables())).toMatchObject([
    { writtenOff: '0.00', replacedBy: 2 },
    { paid: '440.00' },
  ]);
});

test('it takes off what a later invoice has billed for the period', async () => {
  const session = await invoiced({ taxRate: 0.1 });
  await session.at('02-04', count('01-06', 200));
  await session.at('03-05', reissue('03-05'));
  await session.at('04-02');
  expect(totals(session)).toEqual(['1100.00', '220.00', '1100.00', '0.00']);
  expect(await ledgersOn(session)).toMatchObject({ 'assets:receivable': '1320', 'liabilities:tax:sales': '-120' });
});

test.each([
  ['raises', count('01-06', 200), ['2: 720.00'], '720.00', '1720.00'],
  ['lowers', reversal('01-06', 400), ['2: 120.00'], '120.00', '1120.00'],
  ['lowers by more than the rest', reversal('01-06', 900), [], '0.00', '620.00'],
])('it keeps added charges, and a correction that %s another period', async (_, late, credited, total, debt) => {
  const session = await invoiced();
  await session.at('02-10', late, count('02-10', 500), charge('02-10', 20));
  await session.at('03-05', reissue('03-05', { invoice: 2 }));
  await session.at('04-02');
  expect([notes(session), totals(session).slice(2), await debtOf(session)]).toEqual([credited, [total, '0.00'], debt]);
});

test('a replaced invoice takes no further act, and its replacement can be replaced and corrected', async () => {
  const session = await invoiced();
  await session.at('02-03', reissue('02-03'), reissue('02-03'), credit('02-03'));
  await mend(session);
  await session.at('02-05', reissue('02-05', { invoice: 2 }), count('01-07', 30));
  await session.at('03-02');
  expect(reasons(session)).toEqual(Array(2).fill('invoice 1 was replaced by invoice 2'));
  expect(totals(session)).toEqual(['1000.00', '1000.00', '600.00', '30.00']);
  expect(session.of('invoice.issued')[3].lines.at(-1)).toMatchObject({ corrects: 'INV-acme-000003' });
});

test('behind the horizon it repeats what was billed, less what a correction gave back', async () => {
  const session = await invoiced({}, { acceptLateDays: 35 });
  await mend(session);
  await session.at('06-05', reissue('06-05'));
  expect([notes(session), totals(session).at(-1), await debtOf(session)]).toEqual([['1: 600.00'], '600.00', '600.00']);
});

describe('an annual license of 3,650 that was refunded 3,390', () => {
  const license = { type: 'license', price: 365, quantity: 10, cycle: 'annual', start: '2026-01-15' };
  const ended = (more = {}) => Session.open(config(holding({ license }, { end: '2026-02-10', ...more })));

  test.each([
    [{}, '260.00'],
    [{ taxRate: 0.1 }, '286.00'],
  ])('is voided with %j, which credits %s and leaves nothing in the books', async (account, left) => {
    const session = await ended(account);
    await session.at('02-15', credit('02-15', { amount: 300 }), credit('02-15'));
    expect([notes(session), await debtOf(session)]).toEqual([[`1: ${left}`], '0.00']);
    expect(reasons(session)).toEqual([expect.stringContaining(`only ${left} left to credit`)]);
    expect(Object.keys(await ledgersOn(session)).filter((ledger) => !ledger.startsWith('revenue:'))).toEqual([]);
  });

  test('is reissued, and still costs 260', async () => {
    const session = await ended();
    await session.at('02-15', reissue('02-15'));
    await session.at('05-02');
    expect([totals(session), await debtOf(session)]).toEqual([['3650.00', '-3390.00', '260.00'], '260.00']);
    expect(await statuses(session)).toEqual(['credited 0.00', 'paid 0.00', 'overdue 260.00']);
  });
});

test('a dry run gives the documents that the reissue then issues, and the notes that it supersedes', async () => {
  const session = await invoiced();
  await session.at('02-03', credit('02-03', { amount: 100 }));
  await mend(session);
  await session.at('02-06');
  const act = reissue('02-06');
  const { documents, superseded, effect, assumes } = await preview(session, act);
  expect(totals(session)).toEqual(['1000.00']);
  await session.at('02-06', act);
  expect(documents).toEqual(session.events.slice(-2));
  expect(superseded).toMatchObject([{ data: { total: '100.00' } }]);
  expect([effect.debtBefore, effect.debtAfter, effect.nextInvoice, assumes]).toEqual([
    '900.00',
    '600.00',
    '400.00',
    { credited: '100', total: '600.00' },
  ]);
});
