// A license is paid in advance and corrected on a later invoice, which must not give back what was credited.
import { DAY_SECONDS, secondsOf } from '@meterline/calendar';
import type { Invoice, InvoiceLine, LineType } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Fee, Terms } from '@meterline/terms';

/** The part of a license's cycle that a credit note took off its invoice, before tax. */
export interface ForgivenCycle {
  subscription: string;
  end: number;
  amount: string;
  /** Corrections up to this instant had been invoiced by then. */
  after: number;
}

type NamedFee = Fee & { id: string };

const LICENSE_LINES: LineType[] = ['purchase_fee', 'cycle_fee', 'correction'];
const LONGEST_CYCLE_SECONDS = 370 * DAY_SECONDS;
/** A change of zone moves the end of a cycle by less than this. */
const DRIFT_SECONDS = 2 * DAY_SECONDS;

/** Whether a line charges or refunds a part of a license's cycle. */
export const isLicenseLine = ({ type, subscription, correctsPeriod }: InvoiceLine) =>
  subscription !== null && !correctsPeriod && LICENSE_LINES.includes(type);

const isOfCycle = (line: InvoiceLine, subscription: string | null, end: number) =>
  line.subscription === subscription && Math.abs(secondsOf(line.to) - end) < DRIFT_SECONDS;

export const isSameCycle = (a: InvoiceLine, b: InvoiceLine) => isOfCycle(a, b.subscription, secondsOf(b.to));

/** Whether the invoice has a line of the cycle. */
export const isForgivenOn = ({ lines }: Invoice, { subscription, end }: ForgivenCycle) =>
  lines.some((line) => isLicenseLine(line) && isOfCycle(line, subscription, end));

/** What a note of `amount` takes off an invoice's license lines. It takes from the other lines first. */
export function forgivenBy(invoice: Invoice, creditedBefore: string, amount: string, after: number): ForgivenCycle[] {
  const { total, subtotal, lines } = invoice;
  const leftAfter = (credited: Fraction) => Fraction.of(total).minus(credited).times(subtotal).over(total);
  const [was, is] = [leftAfter(Fraction.of(creditedBefore)), leftAfter(Fraction.of(creditedBefore).plus(amount))];
  let passed = Fraction.ZERO;
  return lines.flatMap((line) => {
    const { subscription, to, amount: charged } = line;
    if (!subscription || !isLicenseLine(line) || charged.startsWith('-')) return [];
    const kept = (left: Fraction) => left.minus(passed).max(0).min(charged);
    const taken = kept(was).minus(kept(is));
    passed = passed.plus(charged);
    return taken.isZero() ? [] : { subscription, end: secondsOf(to), amount: taken.toText(), after };
  });
}

/** Whether a period that ends after `instant` can still have a correction of the cycle. */
export const mattersAfter = ({ end }: ForgivenCycle, instant: number) => end + 32 * DAY_SECONDS > instant;

const isOf = ({ subscription, end }: ForgivenCycle, { id, type, covers }: NamedFee) =>
  id === subscription && LICENSE_LINES.includes(type) && Math.abs(covers.end - end) < DRIFT_SECONDS;

const amountOf = ({ quantity, unitPrice }: Fee, { digits }: Terms) =>
  Fraction.of(quantity.times(unitPrice).toFixed(digits));

/** What the fees for a cycle came to before one of its corrections. */
function costBefore(terms: Terms, cycle: ForgivenCycle, { covers, date }: Fee): Fraction {
  const fees: NamedFee[] = [];
  for (let at = cycle.end - LONGEST_CYCLE_SECONDS; at < date; at = terms.calendar.periodAt(at).end) {
    fees.push(...terms.fees(terms.calendar.periodAt(at)));
  }
  const earlier = fees.filter((fee) => isOf(cycle, fee) && fee.covers.start < covers.start);
  return Fraction.sum(earlier.map((fee) => amountOf(fee, terms)));
}

/** A correction counts only as far as it moves its cycle's cost above what was credited. */
export function lessForgiven(terms: Terms, fee: NamedFee, all: readonly ForgivenCycle[]): NamedFee[] {
  const own = fee.type === 'correction' ? all.filter((cycle) => isOf(cycle, fee) && fee.date > cycle.after) : [];
  if (!own[0]) return [fee];
  const credited = Fraction.sum(own.map(({ amount }) => Fraction.of(amount)));
  const [before, whole] = [costBefore(terms, own[0], fee), amountOf(fee, terms)];
  const amount = before.plus(whole).max(credited).minus(before.max(credited));
  if (amount.compare(whole) === 0) return [fee];
  const description = `${fee.description}, less what was credited`;
  return amount.isZero() ? [] : [{ ...fee, description, unitPrice: amount.over(fee.quantity) }];
}
