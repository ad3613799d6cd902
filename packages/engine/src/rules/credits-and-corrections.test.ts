// Where credit notes, write-offs and reissues meet invoices that bill or correct several periods.
import { describe, expect, test } from 'vitest';
import { credit, ledgersOn, reissue, statuses } from './books-support.ts';
import { Session, config, count, holding, payment, reversal } from './support.ts';

const notes = (session) => session.of('credit_note.issued').map(({ invoice, total }) => `${invoice}: ${total}`);
const totals = (session) => session.of('invoice.issued').map(({ total }) => total);
const debtOf = (session) => session.read((view) => view.debt);
const reasons = (session) => session.of('event.rejected').map(({ reason }) => reason);

/** An invoice of 1,000 for January, and then some events in each of the months that follow. */
async function months(account: object, ...eventsByMonth: object[][]) {
  const session = await Session.open(config(account, {}, { acceptLateDays: 100 }));
  await session.at('01-05', count('01-05', 1000));
  for (const [index, events] of eventsByMonth.entries()) await session.at(`0${index + 2}-10`, ...events);
  return session;
}

describe('what is left to credit', () => {
  test('stays given back when a later invoice bills it again', async () => {
    const session = await months({}, [reversal('01-06', 400)], [count('01-07', 400)]);
    await session.at('04-10', credit('04-10'), credit('04-10', { invoice: 3 }));
    expect([notes(session), await debtOf(session)]).toEqual([['1: 600.00', '3: 400.00'], '0.00']);
  });

  test('is taken from the period that has it, so that it cannot be given back again', async () => {
    const session = await months({}, [count('02-10', 500), count('01-06', 200)], [reversal('02-11', 500)]);
    await session.at('04-10', credit('04-10', { invoice: 2 }), credit('04-10', { invoice: 2 }));
    await session.at('04-11', reversal('01-07', 1200));
    await session.at('05-02');
    expect([notes(session), reasons(session)]).toEqual([['2: 200.00'], [expect.stringContaining('nothing left')]]);
    expect([totals(session), await debtOf(session)]).toEqual([['1000.00', '700.00', '-500.00', '-1000.00'], '0.00']);
  });

  test('is all of a reissue that has taken off the refund of its license', async () => {
    const license = { type: 'license', price: 365, quantity: 10, cycle: 'annual', start: '2026-01-15' };
    const session = await Session.open(config(holding({ license }, { end: '2026-02-10' })));
    await session.at('02-15', reissue('02-15'));
    await session.at('02-16', credit('02-16', { invoice: 3 }));
    expect([notes(session), await debtOf(session)]).toEqual([['1: 260.00', '3: 260.00'], '0.00']);
  });
});

describe('where the next invoice has set 400 of an unpaid 1,000 against its own 500', () => {
  const unpaid = () => months({}, [count('02-10', 500), reversal('01-06', 400)]);
  const writeOff = (invoice) => credit('03-11', { invoice, writeOff: true });

  test('both are written off in full', async () => {
    const session = await unpaid();
    await session.at('03-11', writeOff(1), writeOff(2));
    await session.at('05-02');
    expect([notes(session), await debtOf(session)]).toEqual([['1: 1000.00', '2: 100.00'], '0.00']);
  });

  test('what a reissue leaves to pay of the first can be written off too', async () => {
    const session = await unpaid();
    await session.at('03-10', reissue('03-10'));
    await session.at('03-11', writeOff(1), writeOff(2), writeOff(3));
    await session.at('05-02');
    expect([notes(session).slice(1), await debtOf(session)]).toEqual([['1: 400.00', '2: 100.00', '3: 600.00'], '0.00']);
  });
});

describe('a reissue', () => {
  test('of an invoice with a negative total makes nothing due early', async () => {
    const session = await months({}, [count('02-10', 500), reversal('01-06', 900), payment('02-10', 100)]);
    await session.at('03-10', reissue('03-10', { invoice: 2 }));
    await session.at('04-02');
    expect(session.arrears).toEqual(['grace 03-31 500.00']);
  });

  test.each([
    ['raised', count('01-06', 200), '1200'],
    ['lowered', reversal('01-06', 400), '600'],
  ])("of a period that a later invoice has %s books its SKU's revenue once", async (_, late, cost) => {
    const session = await months({}, [late]);
    await session.at('03-10', reissue('03-10'));
    await session.at('03-11', reissue('03-11', { invoice: 3 }));
    expect(await ledgersOn(session)).toEqual({ 'assets:receivable': cost, 'revenue:calls': `-${cost}` });
  });

  test('defers a fee once, though its credit note could not undo all of the old invoice', async () => {
    const license = { type: 'license', price: 365, quantity: 1, cycle: 'annual', start: '2026-01-15' };
    const session = await months(holding({ license }), [reversal('01-06', 400)]);
    await session.at('03-10');
    const before = await ledgersOn(session);
    await session.at('03-10', reissue('03-10'));
    expect(before).toMatchObject({ 'liabilities:deferred': '-320', 'revenue:calls': '-600' });
    expect(await ledgersOn(session)).toEqual(before);
  });

  test('behind the horizon bills the 600 of an invoice of 1,000 that was voided and mended', async () => {
    const session = await months({}, [credit('02-10'), reversal('01-06', 400)]);
    await session.at('08-10', reissue('08-10'));
    expect([totals(session).at(-1), await debtOf(session)]).toEqual(['600.00', '600.00']);
    expect((await statuses(session)).at(-1)).toBe('open 600.00');
  });

  test('behind the horizon bills no correction again that the reissue of its period has billed', async () => {
    const session = await months({}, [count('01-06', 200)], [credit('03-10', { invoice: 2 }), reissue('03-10')]);
    await session.at('09-10', reissue('09-10', { invoice: 2 }));
    expect(await debtOf(session)).toBe('1200.00');
  });
});
