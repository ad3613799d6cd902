// What must hold of every report, whatever was billed.
import { secondsOf, type Range } from '@meterline/calendar';
import type { InvoiceEvent } from '@meterline/contracts';
import type { LineExplanation } from '@meterline/contracts/responses';
import { sumDecimals } from '@meterline/money';
import { expect } from 'vitest';
import { printableInvoice } from './documents/printable.ts';
import { explainInvoice, invoicesCsv } from './index.ts';
import { focusRows, rowsOf, type Billed, type Row } from './test-support.ts';

const sum = (items: readonly { amount: string }[]) => sumDecimals(items.map(({ amount }) => amount)).toFixed();
const total = (rows: readonly Row[], column: string) => sumDecimals(rows.map((row) => row[column] || '0'));
const LARGEST = { rounding: 0.01001, record_rounding: 0.0001 };

function checkLine(line: LineExplanation, seen: Set<string>) {
  const context = JSON.stringify(line, (key, value: unknown) => (key === 'hours' ? undefined : value));
  expect(sum([...line.meters, ...line.rows]), context).toBe(sum([line]));
  for (const meter of line.meters) {
    const usage = sum(meter.rows.filter(({ kind }) => kind === 'usage'));
    expect(sum(meter.rows), context).toBe(sum([meter]));
    expect(sum([...meter.resources, meter.otherResources ?? { amount: '0' }]), context).toBe(usage);
    expect([sum(meter.hours ?? []), sum(meter.groups ?? [])], context).toEqual([usage, usage]);
  }
  for (const { kind, amount } of [...line.rows, ...line.meters.flatMap(({ rows }) => rows)]) {
    seen.add(kind);
    expect(kind, context).not.toBe('unexplained');
    const scale = line.amount.includes('.') ? 1 : 100;
    if (kind === 'rounding' || kind === 'record_rounding')
      expect(Math.abs(+amount), context).toBeLessThan(LARGEST[kind] * scale);
  }
}

async function checkExplanation(invoice: InvoiceEvent, billed: Billed, seen: Set<string>) {
  const own = <Event extends { subject: string }>(events: Event[]) =>
    events.filter(({ subject }) => subject === invoice.subject);
  const terms = await billed.termsOf(invoice.subject);
  const options = {
    earlier: own(billed.invoices).map(({ data }) => data),
    terms,
    hours: true,
    limit: 2,
    groupBy: 'project',
  };
  const settled = own(billed.settled);
  const latest = new Map(settled.map(({ data }) => [data.start, data.revision]));
  const now = settled.map(({ data }) => data).filter(({ start, revision }) => latest.get(start) === revision);
  const current = ({ start, end }: Range) =>
    now.filter((hour) => secondsOf(hour.start) >= start && secondsOf(hour.start) < end);
  for (const source of [{ settled: () => settled }, { current }]) {
    for (const line of (await explainInvoice(invoice, source, options)).lines) checkLine(line, seen);
  }
}

function checkPrinted(invoice: InvoiceEvent) {
  const { rows, totals } = printableInvoice(invoice);
  const plain = (items: { amount?: string }[]) =>
    sum(items.map(({ amount = '0' }) => ({ amount: amount.replaceAll(',', '') })));
  expect([plain(rows), plain(totals.slice(0, -1))]).toEqual(
    [invoice.data.subtotal, invoice.data.total].map((amount) => sum([{ amount }])),
  );
}

function checkCharges({ data }: InvoiceEvent, charges: Row[]) {
  expect(total(charges, 'BilledCost').toFixed()).toBe(sum([{ amount: data.total }]));
  const standing = charges.filter((row) => row.x_LineType !== 'superseded');
  for (const [index, line] of data.lines.entries()) {
    const own = standing.filter((row) => row.x_InvoiceLine === String(index + 1));
    if (own.length === 0 && standing.length < charges.length) continue;
    const unpriced = sum(line.meters.map((meter) => ({ amount: line.correctsPeriod ? '0' : (meter.unpriced ?? '0') })));
    const gap = total(own, 'ConsumedQuantity')
      .plus(unpriced)
      .minus(sum(line.meters.map(({ used }) => ({ amount: used }))));
    expect(gap.abs().toNumber(), JSON.stringify([line, own])).toBeLessThan(0.0001);
  }
}

/** The rules of FOCUS that its validator gets wrong. */
function checkRules(row: Row) {
  const { InvoiceId, ChargeCategory, CommitmentDiscountId, CommitmentDiscountStatus, EffectiveCost } = row;
  expect(InvoiceId).not.toBe('');
  expect(CommitmentDiscountStatus !== '').toBe(CommitmentDiscountId !== '' && ChargeCategory === 'Usage');
  if (CommitmentDiscountId && ChargeCategory === 'Purchase') expect(EffectiveCost).toBe('0.0');
}

/** Once a commitment's terms are over, all that was paid for it has been spread over its used and unused parts. */
function checkSpread(charges: Row[]) {
  for (const id of new Set(charges.flatMap(({ CommitmentDiscountId }) => CommitmentDiscountId || []))) {
    const own = charges.filter(({ CommitmentDiscountId }) => CommitmentDiscountId === id);
    const last = (rows: Row[], column: string) =>
      rows
        .map((row) => row[column] ?? '')
        .sort()
        .at(-1) ?? '';
    const account = charges.filter(({ BillingAccountId }) => BillingAccountId === own[0]?.BillingAccountId);
    const endless = own.some(
      (row) => secondsOf(row.ChargePeriodEnd ?? '') - secondsOf(row.ChargePeriodStart ?? '') === 1,
    );
    const left = total(own, 'BilledCost').minus(total(own, 'EffectiveCost'));
    expect(left.gte(0), id).toBe(true);
    if (
      !endless &&
      last(own, 'ChargePeriodEnd') <=
        last(
          account.filter((row) => !row.InvoiceId?.includes('/credit-')),
          'BillingPeriodEnd',
        )
    )
      expect(left.toFixed(), id).toBe('0');
  }
}

/** Adds the kinds of row and the categories of charge that it met to `seen`. */
export async function checkReports(billed: Billed, seen: Set<string>): Promise<void> {
  const charges = await focusRows(billed);
  for (const invoice of billed.invoices) {
    const { subject, data } = invoice;
    await checkExplanation(invoice, billed, seen);
    checkPrinted(invoice);
    checkCharges(
      invoice,
      charges.filter(({ InvoiceId }) => InvoiceId === `${subject}/${data.number}`),
    );
    expect(total(await rowsOf(invoicesCsv([invoice])), 'amount').eq(data.total)).toBe(true);
  }
  for (const { subject, data } of billed.creditNotes) {
    const own = charges.filter(({ InvoiceId }) => InvoiceId === `${subject}/credit-${data.number}`);
    expect(total(own, 'BilledCost').plus(data.total).isZero()).toBe(true);
  }
  charges.forEach(checkRules);
  checkSpread(charges);
  for (const row of charges) seen.add(`${row.ChargeCategory}${row.CommitmentDiscountStatus}`);
}
