import { describe, expect, test } from 'vitest';
import { approval, charge, credit, hold, preview, refund, reissue } from './books-support.ts';
import { Session, config, count, event, payment } from './support.ts';

async function invoiced(account: object = {}) {
  const session = await Session.open(config(account));
  await session.at('01-05', count('01-05', 100));
  await session.at('02-05');
  return session;
}

/** Both acts look at the account before either has reached the workers. Gives their verdicts. */
async function race(session: Session, acts, waits = false) {
  const sent = [];
  for (const act of acts) {
    const { verdict, assumes } = await preview(session, act, waits);
    expect(verdict.status).toBe('accepted');
    sent.push({ ...act, data: { ...act.data, assumes } });
  }
  await session.at('02-05', ...sent);
  const events = await session.read((view) => view.moneyEvents());
  return sent
    .map((act) => events.find(({ id }) => id === act.id).verdict)
    .map(({ status, reason }) => reason ?? status);
}

const pay = (amount = 100) => event('payment.received', '02-05', { amount, invoice: 1 });
const writeOff = () => credit('02-05', { writeOff: true });

describe('of two acts that were sent at once', () => {
  test.each([
    [[100, 100], 'at most 0.00 can be refunded', '100.00'],
    [[60, 40], 'accepted', '100.00'],
  ])('refunds of %j on a payment of 100: the second is "%s"', async (amounts, second, debt) => {
    const session = await invoiced();
    await session.at('02-05', pay());
    expect(
      await race(
        session,
        amounts.map((amount) => refund('02-05', amount)),
      ),
    ).toEqual(['accepted', expect.stringContaining(second)]);
    expect(await session.read((view) => view.debt)).toBe(debt);
  });

  test.each([
    ['a payment and a write-off', [pay(), writeOff()], 'nothing left to pay'],
    ['a write-off and a payment', [writeOff(), pay()], '100.00 of invoice 1 is written off'],
    ['two payments', [pay(30), pay(70)], 'accepted'],
    [
      'two credits that pin the debt',
      [40, 40].map((amount) => credit('02-05', { amount, assumes: { debt: 100 } })),
      'debt is 60.00',
    ],
  ])('%s', async (name, acts, second) => {
    const session = await invoiced();
    expect(await race(session, acts)).toEqual(['accepted', expect.stringContaining(second)]);
    expect(await session.read((view) => view.debt)).toBe(name.includes('pin') ? '60.00' : '0.00');
    expect(session.of('event.rejected')).toHaveLength(second === 'accepted' ? 0 : 1);
  });

  test.each([
    ['two refunds that both fit', () => [refund('02-05', 20), refund('02-05', 20)], '20.00 is refunded', 'accepted'],
    [
      'two credits that both fit',
      () => [40, 40].map((amount) => credit('02-05', { amount })),
      '40.00 of invoice 1 is credited',
      'accepted',
    ],
    [
      'a write-off and a payment that names no invoice',
      () => [writeOff(), payment('02-05', 50)],
      '50.00 of its invoices is written off',
      'accepted',
    ],
    ['a credit and a reissue', () => [credit('02-05', { amount: 40 }), reissue('02-05')], 'is credited', 'is credited'],
    ['two payments', () => [payment('02-05', 5), payment('02-05', 5)], 'accepted', 'accepted'],
  ])('%s, from senders who wait and who do not', async (_, acts, waiting, hurried) => {
    for (const [waits, second] of [
      [true, waiting],
      [false, hurried],
    ]) {
      const session = await invoiced();
      await session.at('02-05', pay(50));
      expect(await race(session, acts(), waits)).toEqual(['accepted', expect.stringContaining(second)]);
    }
  });

  test('the second approval does not issue the invoice behind the first', async () => {
    const session = await Session.open(config({ review: { always: true } }));
    await session.at('2025-12-05', count('2025-12-05', 100));
    await session.at('02-05');
    expect(await race(session, [approval('02-05'), approval('02-05')])).toEqual([
      'accepted',
      expect.stringContaining('1 invoice by now'),
    ]);
  });
});

test('an approval is refused if the invoice has grown since it was looked at', async () => {
  const session = await invoiced({ review: { always: true } });
  const { assumes } = await preview(session, approval('02-05'));
  await session.at('02-05', count('01-06', 1), approval('02-05', { assumes }));
  expect(session.of('event.rejected')).toMatchObject([{ reason: expect.stringContaining('would come to 101.00') }]);
});

test('a hold on an account whose invoice is held already says that it changes nothing', async () => {
  const { warnings } = await preview(await invoiced({ review: { always: true } }), hold('02-05'));
  expect(warnings).toEqual([expect.stringContaining('held already')]);
});

test('a write-off of a paid invoice is refused alike in a dry run and as an event', async () => {
  const session = await invoiced();
  await session.at('02-05', pay());
  const { verdict } = await preview(session, writeOff());
  await session.at('02-05', writeOff());
  expect(verdict).toEqual({ status: 'refused', kind: 'conflict', reason: 'invoice 1 has nothing left to pay' });
  expect(session.of('event.rejected')).toMatchObject([{ code: 'invalid_event', reason: verdict.reason }]);
});

test('a refund that assumes nothing counts beyond what was paid, with a warning', async () => {
  const session = await invoiced();
  await session.at('02-05', pay(), refund('02-05', 100), refund('02-05', 30));
  expect([session.warnings, await session.read((view) => view.debt)]).toEqual([['refund_exceeds_paid'], '130.00']);
});

test("a dry run of a charge takes the tax rate of the charge's own period", async () => {
  const session = await invoiced({ taxRate: 0.1 });
  await session.edit('02-05', config({ taxRate: 0.2 }), '03-10');
  const dryRuns = [await preview(session, charge('02-05', 100)), await preview(session, charge('03-15', 100))];
  expect(dryRuns.map(({ effect }) => effect.nextInvoice)).toEqual(['110.00', '120.00']);
  await session.at('02-05', charge('02-05', 100));
  await session.at('03-02');
  expect(session.of('invoice.issued').at(-1).total).toBe('110.00');
});

test('a prepaid account has one debt, in a dry run and on its statement, and a balance beside it', async () => {
  const session = await Session.open(config({ payment: 'balance' }));
  await session.at('01-05', payment('01-05', 100), count('01-05', 30));
  await session.at('01-06');
  const { effect } = await preview(session, refund('01-06', 10));
  expect(effect).toMatchObject({
    debtBefore: '-100.00',
    debtAfter: '-90.00',
    balanceBefore: '70.00',
    balanceAfter: '60.00',
  });
  expect(await session.read((view) => view.statement())).toMatchObject({ debt: '-100.00', ledgerDebt: '-100.00' });
});

test('an id that comes back for another invoice is a conflicting duplicate', async () => {
  const session = await invoiced();
  const first = pay();
  await session.at('02-05', first, { ...first, data: { amount: 100, invoice: 2 } });
  expect(session.warnings).toEqual(['conflicting_duplicate']);
});
