import { Calendar, secondsOf } from '@meterline/calendar';
import { totalOf } from '@meterline/money';
import { describe, expect, test } from 'vitest';
import { History, draftOf, reviewCause } from './index.ts';

const calendar = Calendar.of('UTC');
const start = (month) => `2026-0${month}-01T00:00:00Z`;

test.each([
  ['at its close', 14, '2026-02-01T01:00:00Z', '2026-02-15T00:00:00Z'],
  ['16 days late', 14, '2026-02-17T09:00:00Z', '2026-03-03T00:00:00Z'],
  ['with no days to pay', 0, '2026-02-17T09:00:00Z', '2026-02-17T09:00:00Z'],
])('the due date of an invoice that is issued %s', (_, dueDays, issuedAt, dueAt) => {
  const terms = {
    calendar,
    digits: 2,
    catalog: {},
    account: { payment: 'invoice', dueDays },
    shownPart: (whole) => whole,
    taxRate: () => undefined,
  };
  expect(draftOf(terms, calendar.periodAt(secondsOf(start(1))), [], secondsOf(issuedAt)).dueAt).toBe(dueAt);
});

test.each([
  ['the first invoice', undefined, '1000.00', false],
  ['any rise from 0', '0.00', '0.01', true],
  ['0 after 0', '0.00', '0.00', false],
  ['a fall', '100.00', '10.00', false],
  ['a small rise from a negative total', '-100.00', '-90.00', false],
])('whether growthPercent holds %s', (_, last, total, isHeld) => {
  expect(reviewCause({ growthPercent: '20' }, { total, currency: 'USD', lines: [] }, last) !== undefined).toBe(isHeld);
});

describe('what is left to credit', () => {
  /** Invoice `number` is for that month, and corrects January. */
  function invoice(number, own, january?) {
    const correction = {
      type: 'usage_correction',
      correctsPeriod: true,
      from: start(1),
      to: start(2),
      amount: january,
    };
    const lines = [{ type: 'usage_fee', subscription: null, amount: own }, ...(january ? [correction] : [])];
    return {
      number,
      periodStart: start(number),
      periodEnd: start(number + 1),
      taxRate: null,
      total: totalOf(lines).toFixed(2),
      lines,
    };
  }
  const invoices = [invoice(1, '100'), invoice(2, '10', '50'), invoice(3, '200', '-70')];

  test.each([
    ['after a correction, which gives back first what was billed last', [], ['80', '10', '130']],
    ['after a note on the first', [{ invoice: 1, total: '30', tax: '0' }], ['50', '10', '130']],
    ['after the rise was voided', [{ invoice: 2, total: '60', tax: '0' }], ['30', '0', '130']],
  ])('%s', (_, notes, expected) => {
    const history = new History({ calendar, digits: 2 }, invoices, notes);
    expect(invoices.map((one) => history.leftToCredit(one).toFixed())).toEqual(expected);
  });
});
