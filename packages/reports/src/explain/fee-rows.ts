// The lines that have no meters.
import { USAGE_LINE_TYPES, type AdjustmentStep, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { inferSteps, taxRateOf } from '@meterline/migrations';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { billedBefore, correctionsOf, evensOut, linesOfPeriod } from './history.ts';
import { minorRounding, negated, remainder, row, sumOf } from './rows.ts';
import type { Row } from './types.ts';

function stepRows(steps: readonly AdjustmentStep[], total: string): Row[] {
  const rows = steps.map(({ type, description, amount, base, rate }) => row(type, description, amount, base, rate));
  return [...rows, ...remainder(total, rows, minorRounding(total))];
}

function taxRows(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[]): Row[] {
  const lines = line.correctsPeriod ? correctionsOf(invoice, line) : linesOfPeriod(invoice, line);
  const taxes = [line, ...earlier.flatMap((one) => linesOfPeriod(one, line))].filter(({ type }) => type === 'tax');
  const rate = taxes.map(taxRateOf).find(Boolean);
  const taxed = lines.filter(
    (one) => one.type !== 'tax' && !Fraction.of(one.amount).isZero() && !evensOut(one, invoice, earlier),
  );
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

function correctedFeeRows(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[]): Row[] {
  const before = billedBefore(line, invoice, earlier).flatMap(({ invoice: { number }, lines }) =>
    lines
      .filter(
        ({ type, subscription }) =>
          subscription === line.subscription && type !== 'tax' && !USAGE_LINE_TYPES.includes(type),
      )
      .map((one) => row('billed_before', `Invoice ${number}, ${one.description}`, negated(one.amount))),
  );
  const description = earlier.length ? "The period's fees as they stand now" : "Change in the period's fees";
  return [row('fee', description, Fraction.of(line.amount).minus(sumOf(before))), ...before];
}

export function feeRows(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[], terms?: Terms): Row[] {
  const { type, description, quantity, unitPrice, amount } = line;
  const steps = line.steps ?? inferSteps(line, invoice, terms);
  if (steps) return stepRows(steps, amount);
  if (evensOut(line, invoice, earlier)) return [row('billed_before', description, amount)];
  if (type === 'tax') return taxRows(line, invoice, earlier);
  if (line.correctsPeriod) return correctedFeeRows(line, invoice, earlier);
  const rows = [row('fee', description, Fraction.of(quantity).times(unitPrice), quantity, unitPrice)];
  // The line's quantity and price are themselves rounded to 10 decimals.
  const figures = Fraction.of(quantity.replace('-', '')).plus(unitPrice).times('0.0000000001');
  const rounding = minorRounding(amount);
  return [...rows, ...remainder(amount, rows, { ...rounding, atMost: figures.plus(rounding.atMost ?? 0) })];
}
