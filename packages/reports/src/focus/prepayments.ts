// What a commitment costs in each period, whenever it was paid, and how that falls on what was used and what was not.
import { overlapSeconds, secondsOf, type Period, type Range } from '@meterline/calendar';
import { NEVER, usageMeters, type Invoice, type InvoiceLine, type MeterAllowance } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { Commitment, periodOf } from '../commitments.ts';
import { sumOf } from '../explain/rows.ts';
import { apportion } from './apportion.ts';
import type { FocusRow } from './columns.ts';

/** Some of a commitment, in its own unit, and what that costs. */
interface Part {
  drawn: string;
  cost: string;
}

export interface Named {
  /** `account/subscription`. */
  id: string;
  commitment: Commitment;
  unit: string;
}

export interface Spread extends Named {
  covers: (Part & { allowance: MeterAllowance })[];
  unused: Part;
}

/** An invoice's commitments. */
export interface Spreading {
  /** By subscription. */
  spreads: Map<string, Spread>;
  /** The lines that pay for them, and how much each buys. */
  purchases: Map<InvoiceLine, Named & { bought: string }>;
  /** The tax on what was spread into this period, less that on what this invoice charged in advance. */
  taxMoved: Fraction;
}

interface Prepayment extends Named {
  term: Range;
  amount: Fraction;
  taxRate: string;
  size: Fraction;
  /** So far: the share of it that is spent, and that share's cost. */
  spent: Fraction;
  charged: Fraction;
}

const DECIMALS = 10;

export function commitmentColumns({ id, commitment, unit }: Named, quantity?: string, status?: string): FocusRow {
  const { type, description = commitment.id } = commitment.config;
  return {
    ...{ CommitmentDiscountId: id, CommitmentDiscountName: description, CommitmentDiscountType: type },
    CommitmentDiscountCategory: type === 'savings-plan' ? 'Spend' : 'Usage',
    ...{ CommitmentDiscountQuantity: quantity, CommitmentDiscountUnit: unit, CommitmentDiscountStatus: status },
  };
}

/** One account's prepayments. It must be given each of the account's invoices, in order. */
export class Prepayments {
  private open: Prepayment[] = [];

  constructor(
    private readonly account: string,
    private readonly terms: Terms,
  ) {}

  next(invoice: Invoice): Spreading {
    const period = periodOf(this.terms, invoice);
    const spreading: Spreading = { spreads: new Map(), purchases: new Map(), taxMoved: Fraction.ZERO };
    for (const line of invoice.lines) if (!line.correctsPeriod) this.buy(line, invoice, spreading);
    const prepaid = this.open.filter(({ term }) => term.start < period.end || this.isLast(period));
    const current = Commitment.within(this.terms, period).map((commitment) => this.named(commitment, period));
    for (const named of new Map([...prepaid, ...current].map((one) => [one.commitment.id, one])).values()) {
      spreading.spreads.set(named.commitment.id, this.spread(named, invoice, spreading));
    }
    this.open = this.open.filter(({ spent }) => spent.compare(1) < 0);
    return spreading;
  }

  private named(commitment: Commitment, period: Period): Named {
    return { id: `${this.account}/${commitment.id}`, commitment, unit: commitment.unitIn(period) };
  }

  private isLast(period: Period): boolean {
    return period.end >= this.terms.end;
  }

  private buy(line: InvoiceLine, invoice: Invoice, spreading: Spreading): void {
    if (line.type !== 'upfront_fee' && line.type !== 'commitment_fee') return;
    const term = { start: secondsOf(line.from), end: line.from === line.to ? NEVER : secondsOf(line.to) };
    const commitment = Commitment.within(this.terms, term).find(({ id }) => id === line.subscription);
    // Only a pack can be spread over a term with no end, since it goes by use.
    if (!commitment || (term.end === NEVER && commitment.config.type !== 'pack')) return;
    const size = commitment.sizeOver(term);
    const named = this.named(commitment, this.terms.calendar.periodAt(term.start));
    spreading.purchases.set(line, { ...named, bought: size.toText() });
    if (line.type === 'commitment_fee') return;
    const [amount, taxRate] = [Fraction.of(line.amount), invoice.taxRate ?? '0'];
    this.open.push({ ...named, term, amount, taxRate, size, spent: Fraction.ZERO, charged: Fraction.ZERO });
    spreading.taxMoved = spreading.taxMoved.minus(amount.times(taxRate));
  }

  /** Spends a prepayment up to a share of it, and gives what that adds to the period's cost. */
  private spend(prepayment: Prepayment, share: Fraction, spreading: Spreading): Fraction {
    const charged = Fraction.of(prepayment.amount.times(share).toFixed(DECIMALS));
    const cost = charged.minus(prepayment.charged);
    Object.assign(prepayment, { spent: share, charged });
    spreading.taxMoved = spreading.taxMoved.plus(cost.times(prepayment.taxRate));
    return cost;
  }

  /** A pack is spent as it is drawn, and what is left when it expires is unused. The others are spent by the second. */
  private spread({ id, commitment, unit }: Named, invoice: Invoice, spreading: Spreading): Spread {
    const period = periodOf(this.terms, invoice);
    const covers = commitment.covers(usageMeters(invoice.lines));
    const isPack = commitment.config.type === 'pack';
    let used = Fraction.sum(covers.map(({ drawn }) => drawn));
    let unused = isPack ? Fraction.ZERO : commitment.sizeIn(period).minus(used).max(0);
    const fees = [...spreading.purchases].filter(([line, named]) => line.type === 'commitment_fee' && named.id === id);
    let cost = sumOf(fees.map(([line]) => line));
    for (const prepayment of this.open.filter((one) => one.id === id)) {
      const { term, size, spent } = prepayment;
      const ends = term.end <= period.end || this.isLast(period);
      let share = Fraction.of(overlapSeconds(term, { start: term.start, end: period.end })).over(term.end - term.start);
      if (isPack) {
        const left = size.minus(size.times(spent));
        const taken = term.start < period.end ? used.min(left) : Fraction.ZERO;
        used = used.minus(taken);
        if (ends) unused = unused.plus(left.minus(taken));
        share = size.isZero() ? spent : spent.plus(taken.over(size));
      }
      cost = cost.plus(this.spend(prepayment, ends ? Fraction.of(1) : share, spreading));
    }
    const weights = [...covers.map(({ drawn }) => drawn), Fraction.of(unused.toText(8))];
    const costs = apportion(cost.toText(DECIMALS), weights);
    return {
      ...{ id, commitment, unit },
      covers: covers.map(({ allowance, drawn }, index) => ({
        allowance,
        drawn: drawn.toText(),
        cost: costs[index] ?? '0',
      })),
      unused: { drawn: unused.round(8).isZero() ? '0' : unused.toText(), cost: costs.at(-1) ?? '0' },
    };
  }
}
