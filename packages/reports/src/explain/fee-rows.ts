// The lines that have no meters.
import { secondsOf } from '@meterline/calendar';
import { USAGE_LINE_TYPES, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { taxRateOf } from '@meterline/migrations';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { percent } from '../figures.ts';
import { minorRounding, negated, remainder, row, sumOf } from './rows.ts';
import type { Row } from './types.ts';

/** The lines of an invoice that belong to the period which `line` corrects. */
export function linesOfPeriod(invoice: Invoice, { from, to }: InvoiceLine): InvoiceLine[] {
  const middle = (secondsOf(from) + secondsOf(to)) / 2;
  const spans = (start: string, end: string) => secondsOf(start) <= middle && middle < secondsOf(end);
  const ownPeriod = spans(invoice.periodStart, invoice.periodEnd);
  return invoice.lines.filter((line) => (line.correctsPeriod ? spans(line.from, line.to) : ownPeriod));
}

const ownLines = ({ lines }: Invoice, ...types: InvoiceLine['type'][]) =>
  lines.filter(({ type }) => types.includes(type));

function trueUpRows({ amount, base }: InvoiceLine, invoice: Invoice): Row[] {
  const usage = sumOf(ownLines(invoice, 'usage_fee', 'discount'));
  const fees = Fraction.of(base ?? usage).minus(usage);
  return [
    row('minimum', 'Minimum for the period', usage.plus(fees).plus(amount)),
    row('minimum', `Less usage${ownLines(invoice, 'discount').length ? ' after discounts' : ''}`, negated(usage)),
    ...(fees.isZero() ? [] : [row('minimum', 'Less the fees that count towards it', negated(fees))]),
  ];
}

function discountRows({ amount, base = '0', rate = '0' }: InvoiceLine): Row[] {
  const rows = [
    row('discount', `${percent(rate)} of the usage that it applies to`, negated(rate).times(base), base, negated(rate)),
  ];
  const capped = { kind: 'discount', description: 'Discounts together take at most all of a fee' } as const;
  return [...rows, ...remainder(amount, rows, minorRounding(amount), capped)];
}

/** By its steps, unless the subscription has been edited since and gives another amount. */
function surchargeRows({ amount, base = '0', subscription, from, to }: InvoiceLine, terms: Terms | undefined): Row[] {
  const during = terms?.subscriptions('surcharge', { start: secondsOf(from), end: secondsOf(to) });
  const { steps = [], minimum = '0' } = during?.findLast(({ id }) => id === subscription)?.config ?? {};
  const rows = steps.flatMap((step, index) => {
    const above = steps[index - 1]?.upTo;
    const part = Fraction.of(base)
      .min(step.upTo ?? base)
      .minus(above ?? 0);
    const rate = Fraction.of(step.percent).over(100);
    const description = `${step.percent}% of the usage fee${above ? ` above ${above}` : ''}`;
    return part.compare(0) > 0 ? [row('surcharge', description, part.times(rate), part, rate)] : [];
  });
  const raised = Fraction.of(amount).compare(sumOf(rows)) > 0 && Fraction.of(amount).compare(minimum) <= 0;
  const least = raised ? [{ kind: 'minimum', description: 'Raised to its minimum' } as const] : [];
  const rest = remainder(amount, rows, minorRounding(amount), ...least);
  if (rest[0]?.kind !== 'unexplained') return [...rows, ...rest];
  return [row('surcharge', 'On the usage fee after discounts and true-up', amount, base)];
}

function creditRows(line: InvoiceLine, invoice: Invoice): Row[] {
  const others = ownLines(invoice, 'credit').filter((other) => other !== line);
  const rows = [
    row(
      'credit',
      'Usage fees that a credit can pay',
      negated(sumOf(ownLines(invoice, 'usage_fee', 'discount', 'true_up'))),
    ),
    ...others.map(({ subscription, amount }) => row('credit', `Paid by credit ${subscription}`, negated(amount))),
  ];
  const description = 'More than the credit had left, or outside its term';
  return [...rows, ...remainder(line.amount, rows, { kind: 'credit', description })];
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
  if (type === 'true_up') return trueUpRows(line, invoice);
  if (type === 'discount') return discountRows(line);
  if (type === 'surcharge') return surchargeRows(line, terms);
  if (type === 'credit') return creditRows(line, invoice);
  if (type === 'tax') return taxRows(line, invoice, earlier);
  if (line.correctsPeriod) return correctedFeeRows(line, earlier);
  const rows = [row('fee', description, Fraction.of(quantity).times(unitPrice), quantity, unitPrice)];
  // The line's quantity and price are themselves rounded to 10 decimals.
  const figures = Fraction.of(quantity.replace('-', '')).plus(unitPrice).times('0.0000000001');
  const rounding = minorRounding(amount);
  return [...rows, ...remainder(amount, rows, { ...rounding, atMost: figures.plus(rounding.atMost ?? 0) })];
}
