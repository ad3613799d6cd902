import { Calendar, secondsOf } from '@meterline/calendar';
import { Decimal } from '@meterline/money';
import { describe, expect, test } from 'vitest';
import {
  Journal,
  allocate,
  checkJournal,
  newBalances,
  postCreditNote,
  postInvoice,
  postMovement,
  receivableOf,
  statementOf,
} from './index.ts';

const day = (date) => `2026-${date}T00:00:00Z`;

function invoice(number, ...amounts) {
  const total = amounts.reduce((sum, amount) => sum.plus(amount), new Decimal(0)).toFixed(2);
  const [periodStart, periodEnd] = [day(`0${number}-01`), day(`0${number + 1}-01`)];
  const lines = amounts.map((amount, index) => ({
    type: 'usage_fee',
    amount,
    meters: [{ sku: `sku${index}`, amount }],
  }));
  return {
    number,
    reference: `INV-${number}`,
    currency: 'USD',
    periodStart,
    periodEnd,
    issuedAt: periodEnd,
    dueAt: periodEnd,
    subtotal: total,
    tax: '0.00',
    total,
    lines,
  };
}

function journalWith(...invoices) {
  const journal = new Journal(newBalances(), { calendar: Calendar.of('UTC'), currency: 'USD', digits: 2 });
  for (const one of invoices) {
    postInvoice(journal, one);
    allocate(journal, secondsOf(one.issuedAt), one.reference);
  }
  return journal;
}

const move = (journal, kind, amount, number?) =>
  postMovement(journal, { kind, id: kind, time: secondsOf(day('05-01')), amount, invoice: number });
const remaining = ({ balances }) => balances.invoices.map((one) => receivableOf(one).remaining);

test('an entry that does not sum to 0 is never posted', () => {
  const journal = journalWith();
  expect(() => journal.post('payment', 0, 'p', [{ ledger: 'assets:cash', amount: new Decimal(1) }])).toThrow(
    'sums to 1',
  );
  expect([journal.posted, journal.balances]).toEqual([[], newBalances()]);
});

test('what is left to pay does not depend on the order of payments and refunds', () => {
  const movements = [
    ['payment', '70', 2],
    ['payment', '60'],
    ['refund', '15'],
  ];
  for (const order of [
    [0, 1, 2],
    [2, 1, 0],
    [1, 2, 0],
  ]) {
    const journal = journalWith(invoice(1, '100.00'), invoice(2, '50.00'));
    for (const index of order) move(journal, ...movements[index]);
    expect([remaining(journal), checkJournal(journal.posted, journal.balances)]).toEqual([['35.00', '0.00'], []]);
  }
});

test('a negative invoice pays the oldest, and the rest is prepaid', () => {
  const journal = journalWith(invoice(1, '30.00'), invoice(2, '-50.00'));
  expect([remaining(journal), journal.balances.prepaid, journal.totals.debt]).toEqual([['0.00', '0.00'], '20', '-20']);
});

test('notes that void an invoice in parts undo each line exactly', () => {
  const billed = invoice(1, '0.01', '33.33', '-10.00', '76.66');
  const journal = journalWith(billed);
  const notes = [];
  for (const total of ['33.33', '0.01', '66.66']) {
    const note = {
      invoice: 1,
      reference: 'CN',
      issuedAt: day('02-05'),
      subtotal: total,
      tax: '0.00',
      total,
      writeOff: false,
    };
    postCreditNote(journal, note, billed, notes);
    notes.push(note);
  }
  const sums = new Map();
  for (const { ledger, amount } of journal.posted.flatMap(({ postings }) => postings))
    sums.set(ledger, new Decimal(amount).plus(sums.get(ledger) ?? 0));
  expect([...sums].filter(([, sum]) => !sum.isZero())).toEqual([]);
  expect(statementOf(journal.posted, 2).map(({ debt }) => debt)).toEqual(['100.00', '66.67', '66.66', '0.00']);
});

describe('the check finds', () => {
  test.each([
    ['an entry that is lost', ({ posted }) => posted.pop(), 'entry 3 is missing'],
    [
      'one that does not sum to 0',
      ({ posted }) => (posted[0].postings[1].amount = '-99.00'),
      'entry 1 sums to 1, not to 0',
    ],
    ['a balance that has strayed', ({ balances }) => (balances.cash = '900'), 'cash is 900, and the entries give 40'],
  ])('%s', (_, damage, problem) => {
    const journal = journalWith(invoice(1, '100.00'));
    move(journal, 'payment', '40');
    damage(journal);
    expect(checkJournal(journal.posted, journal.balances)).toContain(problem);
  });
});
