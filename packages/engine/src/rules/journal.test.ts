import { ledgerMonthsOfEntries } from '@meterline/journal';
import { expect, test } from 'vitest';
import { charge, credit, ledgersOn, refund, reissue } from './books-support.ts';
import { Session, config, count, held, holding, payment } from './support.ts';

const license = { type: 'license', price: 365, quantity: 1, cycle: 'annual', start: '2026-01-15' };
const pack = { type: 'pack', sku: 'calls', quantity: 1000, fee: 500, months: 3 };
const deferredOn = async (session, ...days) => {
  const found = [];
  for (const day of days) found.push((await ledgersOn(session, day))['liabilities:deferred'] ?? '0');
  return found;
};

test("usage is revenue of its SKU on its period's last day, a charge on its own date, and a correction when it is billed", async () => {
  const session = await Session.open(config(holding({ off: { type: 'discount', percent: 10, months: 1 } })));
  await session.at('01-10', count('01-10', 100), held('01-10', '01-11'), charge('01-20', 5));
  await session.at('02-10', count('01-11', 50));
  await session.at('03-02');
  expect(await ledgersOn(session, '01-30')).toEqual({ 'assets:unbilled': '5', 'revenue:adjustment': '-5' });
  expect(await ledgersOn(session, '02-27')).toMatchObject({
    'revenue:calls': '-100',
    'revenue:vm': '-24',
    'revenue:discount': '12.4',
  });
  expect(await ledgersOn(session, '02-28')).toMatchObject({
    'revenue:calls': '-150',
    'revenue:usage_correction': '5',
    'assets:unbilled': '45',
  });
});

test('a payment that is reported late is prepaid from its own day until its invoice', async () => {
  const session = await Session.open(config());
  await session.at('01-10', count('01-10', 100));
  await session.at('02-10', payment('01-20', 70));
  expect(await ledgersOn(session, '01-20')).toEqual({ 'assets:cash': '70', 'liabilities:prepaid': '-70' });
  expect(await ledgersOn(session, '02-01')).toEqual({
    'assets:cash': '70',
    'assets:receivable': '30',
    'revenue:calls': '-100',
  });
});

test('a payment that is dated ahead is on the statement at once, and in the journal at its time', async () => {
  const session = await Session.open(config());
  await session.at('01-10', payment('01-20', '70.004'));
  expect([await ledgersOn(session), (await session.read((view) => view.statement())).debt]).toEqual([{}, '-70.004']);
  await session.at('01-20');
  expect(await ledgersOn(session)).toEqual({ 'assets:cash': '70.004', 'liabilities:prepaid': '-70.004' });
});

test('a refund takes prepaid money first, then reopens invoices, and beyond that is owed without one', async () => {
  const session = await Session.open(config());
  await session.at('01-10', count('01-10', 100), payment('01-10', 130));
  const receivables = [];
  for (const amount of [30, 100, 20]) {
    await session.at('02-10', refund('02-10', amount));
    receivables.push((await ledgersOn(session))['assets:receivable']);
  }
  expect(receivables).toEqual([undefined, '100', '120']);
});

test('a credit note takes what is not earned from deferred revenue, and the rest is earned more slowly', async () => {
  const session = await Session.open(config(holding({ license })));
  await session.at('02-10', credit('02-10', { amount: 182.5 }));
  await session.at('03-02');
  expect(await deferredOn(session, '01-31', '02-10', '02-28')).toEqual(['-348', '-174', '-160']);
});

test('seats that are added are earned over the rest of their cycle', async () => {
  const changes = [{ date: '2026-02-01', quantity: 2 }];
  const session = await Session.open(config(holding({ license: { ...license, changes } })));
  await session.at('03-02');
  expect(await deferredOn(session, '02-14', '02-15', '02-28')).toEqual(['-348', '-696', '-640']);
});

test('a license that was cancelled and then voided leaves neither revenue nor deferred revenue', async () => {
  const changes = [{ date: '2026-02-10', status: 'cancelled' }];
  const session = await Session.open(config(holding({ license: { ...license, changes } })));
  await session.at('03-20', credit('03-20'));
  await session.at('04-02');
  const { 'revenue:purchase_fee': earned, ...others } = await ledgersOn(session);
  expect([earned, others]).toEqual(['-339', { 'revenue:correction': '339' }]);
});

test('a reissue leaves what is earned and deferred as it was', async () => {
  const session = await Session.open(config(holding({ license })));
  await session.at('03-10', reissue('03-10'));
  await session.at('04-02');
  expect(await deferredOn(session, '02-28', '03-10', '03-31')).toEqual(['-320', '-320', '-289']);
});

test('a pack is earned as it is drawn, late usage included, and the rest when it expires', async () => {
  const session = await Session.open(config(holding({ pack })));
  await session.at('01-10', count('01-10', 300));
  await session.at('02-10', count('01-11', 100));
  await session.at('04-02');
  expect(await deferredOn(session, '01-01', '01-31', '02-28', '03-31')).toEqual(['-500', '-350', '-300', '0']);
});

test("the account's end earns all the rest", async () => {
  const session = await Session.open(config(holding({ pack }, { end: '2026-01-20' })));
  await session.at('01-21');
  expect(await deferredOn(session, '01-18', '01-19')).toEqual(['-500', '0']);
});

test.each([
  ['added', {}, { license }, '-320'],
  ['removed', { license }, {}, '0'],
])('a license that an edit has %s is deferred with its correction', async (_, before, after, deferred) => {
  const session = await Session.open(config(holding(before, { start: '2026-01-01' })));
  await session.edit('02-10', config(holding(after, { start: '2026-01-01' })));
  await session.at('03-02');
  expect(await deferredOn(session, '02-28')).toEqual([deferred]);
});

test("the shard's sums by month are those of the entries", async () => {
  const session = await Session.open(config(holding({ license }, { taxRate: 0.1 })));
  await session.at('01-10', count('01-10', 100), payment('01-10', 130));
  await session.at('02-10', credit('02-10', { amount: 11, writeOff: true }), reissue('02-11'));
  await session.at('03-02');
  const months = await session.pipeline.views().ledgerMonths();
  expect(months).toEqual(ledgerMonthsOfEntries(await session.read((view) => view.journal())));
  expect(months).toContainEqual({
    month: '2026-02',
    currency: 'USD',
    kind: 'write_off_reversed',
    ledger: 'expenses:bad-debt',
    debit: '0.00',
    credit: '10.00',
  });
});
