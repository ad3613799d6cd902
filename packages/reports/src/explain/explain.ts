import { quote, type Invoice, type InvoiceEvent } from '@meterline/contracts';
import type { Explanation } from '@meterline/contracts/responses';
import { ReportError } from '../errors.ts';
import { feeRows } from './fee-rows.ts';
import { readRevisions } from './revisions.ts';
import type { ExplainOptions, RecordSource } from './types.ts';
import { UsageLine, hasMeters } from './usage-line.ts';

function chosenLines({ lines, number }: Invoice, { line: only, sku }: ExplainOptions) {
  const numbered = lines.map((line, index) => ({ line, number: index + 1 }));
  const asked = numbered.filter((one) => one.number === (only ?? one.number));
  if (only !== undefined && asked.length === 0) {
    throw new ReportError(`invoice ${number} has no line ${only}; its lines are 1 to ${lines.length}`);
  }
  if (sku === undefined) return asked;
  const metered = asked.filter(({ line }) => line.meters.some((meter) => meter.sku === sku));
  if (metered.length) return metered;
  throw new ReportError(`${only ? `line ${only} of ` : ''}invoice ${number} has no usage of the SKU ${quote(sku)}`);
}

async function readRecords(source: RecordSource, lines: readonly UsageLine[]): Promise<void> {
  if ('settled' in source) return readRevisions(() => source.settled(), lines);
  for (const line of lines.filter(({ corrects }) => !corrects)) {
    for await (const { start, records } of source.current(line.period)) {
      line.add({ start, records, billed: true, before: false, latest: true });
    }
  }
}

/**
 * The resources, hours, allowances and prices that make up an invoice's lines, adding up to each exactly.
 * Throws a `ReportError` for a line or SKU that the invoice does not have.
 */
export async function explainInvoice(
  { subject: account, data: invoice }: InvoiceEvent,
  source: RecordSource,
  options: ExplainOptions = {},
): Promise<Explanation> {
  const earlier = (options.earlier ?? []).filter(({ number }) => number < invoice.number);
  earlier.sort((a, b) => a.number - b.number);
  const chosen = chosenLines(invoice, options).map((one) => ({
    ...one,
    usage: hasMeters(one.line) ? new UsageLine(account, one.line, invoice, { ...options, earlier }) : undefined,
  }));
  const usageLines = chosen.flatMap(({ usage }) => usage ?? []);
  await readRecords(source, usageLines);
  const lines = chosen.map(({ line, number, usage }) => {
    const { type, description, subscription, from, to, amount } = line;
    const parts = usage?.explain('current' in source) ?? {
      meters: [],
      rows: feeRows(line, invoice, earlier, options.terms),
      notes: [],
    };
    return { line: number, type, description, subscription, from, to, amount, ...parts };
  });
  const { currency, periodStart, periodEnd, total, replaces } = invoice;
  const creditNotes = (options.creditNotes ?? [])
    .filter((note) => note.invoice === invoice.number)
    .map(({ number, issuedAt, reason, writeOff, total }) => ({ number, issuedAt, reason, writeOff, total }));
  const credited = creditNotes.length > 0 && { creditNotes };
  const { replacedBy } = options;
  const reissues = { ...(replaces && { replaces }), ...(replacedBy && { replacedBy }) };
  return { account, invoice: invoice.number, currency, periodStart, periodEnd, total, lines, ...credited, ...reissues };
}
