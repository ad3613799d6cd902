// Compares events out with what a worked example expects.
import { groupBy, type OutputEvent } from '@meterline/contracts';
import { Decimal, sumDecimals, totalOf } from '@meterline/money';
import { expect } from 'vitest';
import type { Case, Journals } from './support/index.ts';

type Expected = Case['expect'];
type Outputs = readonly OutputEvent[];

const ALERT_DELAY_MS = 10_000;
const plain = (number: Decimal | string | number | null) => new Decimal(number ?? NaN).toFixed();
const sorted = (rows: unknown[][]) => rows.map((row) => row.join(' ')).sort();

export const ofType = <Type extends OutputEvent['type']>(events: Outputs, type: Type) =>
  events.filter((event): event is Extract<OutputEvent, { type: Type }> => event.type === type);

function expectInvoices(outputs: Outputs, { invoices, invoiceCount }: Expected): void {
  const issued = ofType(outputs, 'invoice.issued');
  const wanted = invoices.flatMap(({ account, periodEnd, replaces, total, lines, meters = {}, ...times }) => {
    const found = issued.filter(
      ({ subject, data }) =>
        subject === account && Date.parse(data.periodEnd) === Date.parse(periodEnd) && data.replaces === replaces,
    );
    expect(
      found.map(({ data }) => plain(data.total)),
      `${account} to ${periodEnd}`,
    ).toEqual([plain(total)]);
    for (const name of ['issuedAt', 'dueAt'] as const) {
      const time = times[name];
      if (time)
        expect(
          found.map(({ data }) => Date.parse(data[name])),
          name,
        ).toEqual([Date.parse(time)]);
    }
    const billed = found.flatMap(({ data }) => data.lines);
    expect(plain(sumDecimals(billed.map(({ amount }) => amount)))).toBe(plain(total));
    for (const type of new Set([...billed.map((line) => line.type), ...Object.keys(lines)])) {
      const sum = sumDecimals(billed.filter((line) => line.type === type).map(({ amount }) => amount));
      expect(plain(sum), type).toBe(plain(lines[type] ?? 0));
    }
    for (const [sku, figures] of Object.entries(meters)) {
      const meter = billed.find(({ type }) => type === 'usage_fee')?.meters.find((one) => one.sku === sku);
      for (const [name, value] of Object.entries(figures)) {
        expect(plain(meter?.[name as 'used'] ?? 0), `${sku} ${name}`).toBe(plain(value));
      }
    }
    return found;
  });
  expect(issued.filter((invoice) => !wanted.includes(invoice) && plain(invoice.data.total) !== '0')).toEqual([]);
  if (invoiceCount !== undefined) expect(issued).toHaveLength(invoiceCount);
}

function expectRecords(outputs: Outputs, expected: NonNullable<Expected['records']>): void {
  const records = ofType(outputs, 'period.settled').flatMap(({ data }) =>
    data.records.map((record) => ({ ...record, hour: data.start })),
  );
  const rows = (all: typeof records | typeof expected) =>
    sorted(all.map(({ hour, sku, seconds, amount }) => [Date.parse(hour), sku, seconds, plain(amount)]));
  expect(rows(records)).toEqual(rows(expected));
}

function expectArrears(outputs: Outputs, expected: NonNullable<Expected['arrears']>): void {
  const changes = ofType(outputs, 'arrears.changed').map(({ subject, data }) => ({ ...data, account: subject }));
  const rows = (all: typeof changes | typeof expected) =>
    sorted(all.map(({ account, at, status }) => [account, Date.parse(at), status]));
  expect(rows(changes)).toEqual(rows(expected));
}

function expectAlerts(outputs: Outputs, expected: NonNullable<Expected['alerts']>): void {
  const changes = ofType(outputs, 'alert.changed').map(({ subject, data }) => ({ ...data, account: subject }));
  const onTime = changes.map(({ account, alert, status, at }) => {
    const delay = (one: { at: string }) => Date.parse(at) - Date.parse(one.at);
    const cause = expected.find(
      (one) => one.alert === alert && one.status === status && delay(one) >= 0 && delay(one) <= ALERT_DELAY_MS,
    );
    return [account, alert, cause?.at ?? at, status];
  });
  expect(sorted(onTime)).toEqual(
    sorted(expected.map(({ account, alert, at, status }) => [account, alert, at, status])),
  );
}

function expectCreditNotes(outputs: Outputs, expected: NonNullable<Expected['creditNotes']>): void {
  const rows = (all: typeof expected) => all.map(({ invoice, total, tax }) => [invoice, plain(total), plain(tax)]);
  expect(rows(ofType(outputs, 'credit_note.issued').map(({ data }) => data))).toEqual(rows(expected));
}

/** A case names a ledger by its second word, such as `cash`, and takes all revenue together. */
export function expectBooks(journals: Journals, { books = {} }: Expected): void {
  const entries = Object.values(journals).flat();
  for (const { postings } of entries) expect(plain(totalOf(postings))).toBe('0');
  for (const [day, expected] of Object.entries(books)) {
    const postings = entries.flatMap((entry) => (entry.date <= day ? entry.postings : []));
    const ledgers = groupBy(postings, ({ ledger }) => ledger.split(':')[ledger.startsWith('revenue:') ? 0 : 1]);
    const balances = [...ledgers].map(([name, own]) => [name, plain(totalOf(own))]);
    expect(Object.fromEntries(balances.filter(([, balance]) => balance !== '0')), day).toEqual(expected);
  }
}

export function expectOutcome(outputs: Outputs, expected: Expected): void {
  const codes = (type: 'warning.raised' | 'event.rejected') =>
    new Set(ofType(outputs, type).map(({ data }) => data.code));
  expectInvoices(outputs, expected);
  if (expected.records) expectRecords(outputs, expected.records);
  if (expected.arrears) expectArrears(outputs, expected.arrears);
  if (expected.alerts) expectAlerts(outputs, expected.alerts);
  if (expected.creditNotes) expectCreditNotes(outputs, expected.creditNotes);
  if (expected.warnings) expect(codes('warning.raised')).toEqual(new Set(expected.warnings));
  expect(codes('event.rejected')).toEqual(new Set(expected.rejected));
}
