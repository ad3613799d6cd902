// The lines that have no meters.
import { secondsOf } from '@meterline/calendar';
import { USAGE_LINE_TYPES, type AdjustmentStep, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { inferSteps, taxRateOf } from '@meterline/migrations';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { minorRounding, negated, remainder, row, sumOf } from './rows.ts';
import type { Row } from './types.ts';

/** The lines of an invoice that belong to the period which `line` corrects. */
export function linesOfPeriod(invoice: Invoice, { from, to }: InvoiceLine): InvoiceLine[] {
  const middle = (secondsOf(from) + secondsOf(to)) / 2;
  const spans = (start: string, end: string) => secondsOf(start) <= middle && middle < secondsOf(end);
  const ownPeriod = spans(invoice.periodStart, invoice.periodEnd);
  return invoice.lines.filter((line) => (line.correctsPeriod ? spans(line.from, line.to) : ownPeriod));
}

function stepRows(steps: readonly AdjustmentStep[], total: string): Row[] {
  const rows = steps.map(({ type, description, amount, base, rate }) => row(type, description, amount, base, rate));
  return [...rows, ...remainder(total, rows, minorRounding(total))];
}

function taxRows(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[]): Row[] {
  const lines = linesOfPeriod(invoice, line);
  const taxes = [line, ...earlier.flatMap((one) => linesOfPeriod(one, line))].filter(({ type }) => type === 'tax');
  const rate = taxes.map(taxRateOf).find(Boolean);
  const taxed = lines.filter(({ type, amount }) => type !== 'tax' && !Fraction.of(amount).isZero());
  if (!rate) return [row('tax', 'Tax on the corrected period, less the tax billed before', line.amount)];
  const rows = taxed.map((one) => {
    const description = `Tax on line ${invoice.lines.indexOf(one) + 1}, ${one.description}`;
    return row('tax', description, Fraction.of(rate).times(one.amount), one.amount, rate);
  });
  const causes = line.correctsPeriod
    ? [
        minorRounding(line.amount, 2),
        { kind: 'rerated' as const, description: "Change of the period's tax rate, or its credit notes" },
      ]
    : [minorRounding(line.amount)];
  return [...rows, ...remainder(line.amount, rows, ...causes)];
}

function correctedFeeRows(line: InvoiceLine, earlier: readonly Invoice[]): Row[] {
  const before = earlier.flatMap((invoice) =>
    linesOfPeriod(invoice, line)
      .filter(({ type, subscription }) => subscription === line.subscription && !USAGE_LINE_TYPES.includes(type))
      .map((one) => row('billed_before', `Invoice ${invoice.number}, ${one.description}`, negated(one.amount))),
  );
  const description = earlier.length ? "The period's fees as they stand now" : "Change in the period's fees";
  return [row('fee', description, Fraction.of(line.amount).minus(sumOf(before))), ...before];
}

export function feeRows(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[], terms?: Terms): Row[] {
  const { type, description, quantity, unitPrice, amount } = line;
  const steps = line.steps ?? inferSteps(line, invoice, terms);
  if (steps) return stepRows(steps, amount);
  if (type === 'tax') return taxRows(line, invoice, earlier);
  if (line.correctsPeriod) return correctedFeeRows(line, earlier);
  const rows = [row('fee', description, Fraction.of(quantity).times(unitPrice), quantity, unitPrice)];
  // The line's quantity and price are themselves rounded to 10 decimals.
  const figures = Fraction.of(quantity.replace('-', '')).plus(unitPrice).times('0.0000000001');
  const rounding = minorRounding(amount);
  return [...rows, ...remainder(amount, rows, { ...rounding, atMost: figures.plus(rounding.atMost ?? 0) })];
}
