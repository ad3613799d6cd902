// A discount, minimum, surcharge or credit of formats 1 and 2 has no steps. The invoice's other lines tell most of them.
import { secondsOf } from '@meterline/calendar';
import {
  AMOUNT_DECIMALS,
  PRICE_DECIMALS,
  type AdjustmentStep,
  type Invoice,
  type InvoiceLine,
  type LineType,
} from '@meterline/contracts';
import { Fraction, decimalPlaces } from '@meterline/money';
import type { Terms } from '@meterline/terms';

const sumOf = (items: readonly { amount: string }[]) => Fraction.sum(items.map(({ amount }) => Fraction.of(amount)));
const linesOf = ({ lines }: Invoice, ...types: LineType[]) => lines.filter(({ type }) => types.includes(type));

const step = (type: AdjustmentStep['type'], description: string, amount: Fraction): AdjustmentStep => ({
  type,
  description,
  amount: amount.toText(AMOUNT_DECIMALS),
});

const share = (type: AdjustmentStep['type'], description: string, base: Fraction, rate: Fraction): AdjustmentStep => ({
  ...step(type, description, base.times(rate)),
  base: base.toText(),
  rate: rate.toText(PRICE_DECIMALS),
});

/** What the steps leave of a line, beyond its rounding. */
function gapOf({ amount }: InvoiceLine, steps: readonly AdjustmentStep[]): Fraction {
  return Fraction.of(amount).minus(sumOf(steps).toFixed(decimalPlaces(amount)));
}

/** Format 1 has no `base`, and counted no fees. */
function trueUpSteps({ amount, base }: InvoiceLine, invoice: Invoice): AdjustmentStep[] {
  const usage = sumOf(linesOf(invoice, 'usage_fee', 'discount'));
  const fees = Fraction.of(base ?? usage).minus(usage);
  const discounted = linesOf(invoice, 'discount').length > 0;
  return [
    step('minimum', 'Minimum for the period', usage.plus(fees).plus(amount)),
    step('minimum', `Less usage${discounted ? ' after discounts' : ''}`, usage.times(-1)),
    ...(fees.isZero() ? [] : [step('minimum', 'Less the fees that count towards it', fees.times(-1))]),
  ];
}

function discountSteps(line: InvoiceLine): AdjustmentStep[] {
  const [base, rate] = [Fraction.of(line.base ?? 0), Fraction.of(line.rate ?? 0)];
  const percent = rate.times(100).toText(PRICE_DECIMALS);
  const whole = share('discount', `${percent}% of the usage that it applies to`, base, rate.times(-1));
  const gap = gapOf(line, [whole]);
  return gap.isZero() ? [whole] : [whole, step('discount', 'Discounts together take at most all of a fee', gap)];
}

/** By its steps, unless the subscription has been edited since and gives another amount. */
function surchargeSteps(line: InvoiceLine, terms: Terms | undefined): AdjustmentStep[] {
  const [amount, base] = [Fraction.of(line.amount), Fraction.of(line.base ?? 0)];
  const during = terms?.subscriptions('surcharge', { start: secondsOf(line.from), end: secondsOf(line.to) });
  const { steps: bands = [], minimum = '0' } = during?.findLast(({ id }) => id === line.subscription)?.config ?? {};
  const steps = bands.flatMap(({ upTo, percent }, index) => {
    const above = bands[index - 1]?.upTo;
    const part = base.min(upTo ?? base).minus(above ?? 0);
    const description = `${percent}% of the usage fee${above ? ` above ${above}` : ''}`;
    return part.compare(0) > 0 ? share('surcharge', description, part, Fraction.of(percent).over(100)) : [];
  });
  const gap = gapOf(line, steps);
  if (gap.isZero()) return steps;
  if (gap.compare(0) > 0 && amount.compare(minimum) <= 0) {
    return [...steps, step('minimum', 'Raised to its minimum', amount.minus(sumOf(steps)))];
  }
  return [{ ...step('surcharge', 'On the usage fee after discounts and true-up', amount), base: base.toText() }];
}

function creditSteps(line: InvoiceLine, invoice: Invoice): AdjustmentStep[] {
  const fees = sumOf(linesOf(invoice, 'usage_fee', 'discount', 'true_up'));
  const others = linesOf(invoice, 'credit').filter((other) => other !== line);
  const steps = [
    step('credit', 'Usage fees that a credit can pay', fees.times(-1)),
    ...others.map(({ subscription, amount }) =>
      step('credit', `Paid by credit ${subscription}`, Fraction.of(amount).times(-1)),
    ),
  ];
  const gap = gapOf(line, steps);
  return gap.isZero() ? steps : [...steps, step('credit', 'More than the credit had left, or outside its term', gap)];
}

/** Undefined for a type of line that has no steps. `line` is one of the invoice's. */
export function inferSteps(line: InvoiceLine, invoice: Invoice, terms?: Terms): AdjustmentStep[] | undefined {
  if (line.correctsPeriod) return undefined;
  if (line.type === 'true_up') return trueUpSteps(line, invoice);
  if (line.type === 'discount') return discountSteps(line);
  if (line.type === 'surcharge') return surchargeSteps(line, terms);
  return line.type === 'credit' ? creditSteps(line, invoice) : undefined;
}
