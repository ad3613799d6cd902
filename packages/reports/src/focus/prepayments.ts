// What a commitment costs in each period, whenever it was paid, and how that falls on what was used and what was not.
import { overlapSeconds, secondsOf, type Range } from '@meterline/calendar';
import {
  NEVER,
  usageMeters,
  type AllowanceDraw,
  type Invoice,
  type InvoiceLine,
  type MeterAllowance,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { allowanceSizes } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import { sumOf } from '../explain/rows.ts';
import { apportion } from './apportion.ts';
import type { FocusRow } from './columns.ts';

/** Some of a commitment, in its own unit, and what that costs. */
export interface Part {
  drawn: string;
  cost: string;
}

type Identity = Pick<AllowanceDraw, 'type' | 'subscription' | 'sku' | 'unit'>;

export interface Named extends Identity {
  /** `account/subscription`. */
  id: string;
  name: string;
}

export interface Spread extends Named {
  covers: (Part & { allowance: MeterAllowance })[];
  /** What late usage in earlier periods has drawn from a pack since the last invoice. */
  late: Part;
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
  /** So far: how much of a pack has been drawn, and the cost that has been spread. */
  drawn: Fraction;
  charged: Fraction;
}

const DECIMALS = 10;

export function commitmentColumns({ id, name, type, unit }: Named, quantity?: string, status?: string): FocusRow {
  return {
    ...{ CommitmentDiscountId: id, CommitmentDiscountName: name, CommitmentDiscountType: type },
    CommitmentDiscountCategory: type === 'savings-plan' ? 'Spend' : 'Usage',
    ...{ CommitmentDiscountQuantity: quantity, CommitmentDiscountUnit: unit, CommitmentDiscountStatus: status },
  };
}

/** What a plan includes is not committed to. */
const commitmentsOn = (lines: readonly InvoiceLine[]) =>
  lines.flatMap(({ allowances = [] }) => allowances).filter(({ type }) => type !== 'plan');

const partOf = (drawn: Fraction, cost: string): Part => ({
  drawn: drawn.round(8).isZero() ? '0' : drawn.toText(),
  cost,
});

/** One account's prepayments. It must be given the invoice that stands for each period, in order, with their `allowances`. */
export class Prepayments {
  private open: Prepayment[] = [];
  /** The highest number so far. An invoice below it was issued before a reissue, and knows less late usage than that. */
  private latest = 0;

  constructor(
    private readonly account: string,
    private readonly terms: Terms,
  ) {}

  next(invoice: Invoice): Spreading {
    const end = secondsOf(invoice.periodEnd);
    this.latest = Math.max(this.latest, invoice.number);
    const spreading: Spreading = { spreads: new Map(), purchases: new Map(), taxMoved: Fraction.ZERO };
    for (const line of invoice.lines) if (!line.correctsPeriod) this.buy(line, invoice, spreading);
    const prepaid = this.open.filter(({ term }) => term.start < end || end >= this.terms.end);
    const current = commitmentsOn(invoice.lines).map((draw) => this.named(draw));
    for (const named of new Map([...prepaid, ...current].map((one) => [one.subscription, one])).values()) {
      spreading.spreads.set(named.subscription, this.spread(named, invoice, spreading));
    }
    this.open = this.open.filter(({ term }) => !this.hasEnded(term, end));
    return spreading;
  }

  private named({ type, subscription, sku, unit }: Identity): Named {
    const { config } = this.terms.subscriptionVersions.findLast(({ id }) => id === subscription) ?? {};
    const name = config?.description ?? subscription;
    return { type, subscription, sku, unit, name, id: `${this.account}/${subscription}` };
  }

  private hasEnded(term: Range, by: number): boolean {
    return by >= Math.min(term.end, this.terms.end);
  }

  /** What a subscription includes over a term, of which most is still to be rated. */
  private bought(subscription: string | null, term: Range): (Identity & { size: Fraction }) | undefined {
    const sizes = [];
    for (let { start } = term; start < term.end;) {
      const period = this.terms.calendar.periodAt(start);
      const all = allowanceSizes(this.terms, { ...period, start, end: Math.min(term.end, period.end) });
      const own = all.find((one) => one.type !== 'plan' && one.subscription === subscription);
      // Only a pack can be spread over a term with no end, since it goes by use.
      if (own?.type === 'pack') return own;
      if (term.end === NEVER) return undefined;
      if (own) sizes.push(own);
      start = period.end;
    }
    return sizes[0] && { ...sizes[0], size: Fraction.sum(sizes.map(({ size }) => size)) };
  }

  private buy(line: InvoiceLine, invoice: Invoice, spreading: Spreading): void {
    if (line.type !== 'upfront_fee' && line.type !== 'commitment_fee') return;
    const term = { start: secondsOf(line.from), end: line.from === line.to ? NEVER : secondsOf(line.to) };
    const bought = this.bought(line.subscription, term);
    if (!bought) return;
    const [named, { size }] = [this.named(bought), bought];
    spreading.purchases.set(line, { ...named, bought: size.toText() });
    if (line.type === 'commitment_fee') return;
    const [amount, taxRate] = [Fraction.of(line.amount), invoice.taxRate ?? '0'];
    this.open.push({ ...named, term, amount, taxRate, size, drawn: Fraction.ZERO, charged: Fraction.ZERO });
    spreading.taxMoved = spreading.taxMoved.minus(amount.times(taxRate));
  }

  /** Spends a prepayment up to a share of it, and gives what that adds to the period's cost. */
  private spend(prepayment: Prepayment, share: Fraction, spreading: Spreading): Fraction {
    const charged = Fraction.of(prepayment.amount.times(share).toFixed(DECIMALS));
    const cost = charged.minus(prepayment.charged);
    prepayment.charged = charged;
    spreading.taxMoved = spreading.taxMoved.plus(cost.times(prepayment.taxRate));
    return cost;
  }

  /** Spends a pack up to where `drawn` of it is used. */
  private draw(pack: Prepayment, drawn: Fraction, spreading: Spreading): { drawn: Fraction; cost: Fraction } {
    const before = pack.drawn;
    pack.drawn = drawn.min(pack.size);
    const share = pack.size.isZero() ? Fraction.ZERO : pack.drawn.over(pack.size);
    return { drawn: pack.drawn.minus(before), cost: this.spend(pack, share, spreading) };
  }

  /** A pack is spent as it is drawn, and what is left when it expires is unused. The others are spent by the second. */
  private spread(named: Named, { number, lines, periodEnd }: Invoice, spreading: Spreading): Spread {
    const end = secondsOf(periodEnd);
    const isOwn = (one: MeterAllowance | AllowanceDraw) =>
      one.type === named.type && one.subscription === named.subscription;
    const draws = commitmentsOn(lines).filter(isOwn);
    const covers = usageMeters(lines).flatMap(({ allowances }) => allowances.filter(isOwn));
    const fees = [...spreading.purchases].filter(([line, { id }]) => line.type === 'commitment_fee' && id === named.id);
    let cost = sumOf(fees.map(([line]) => line));
    const lost = named.type === 'pack' ? [] : draws;
    let unused = Fraction.sum(lost.map(({ size, drawn }) => Fraction.of(size).minus(drawn))).max(0);
    let [lateDrawn, lateCost] = [Fraction.ZERO, Fraction.ZERO];
    for (const prepayment of this.open.filter(({ id }) => id === named.id)) {
      const { term, size, type } = prepayment;
      const draw = type === 'pack' && draws.findLast(({ from }) => secondsOf(from) < term.end && term.start < end);
      if (draw) {
        const before = number < this.latest ? prepayment.drawn : Fraction.of(draw.size).minus(draw.opening);
        const late = this.draw(prepayment, before, spreading);
        [lateDrawn, lateCost] = [lateDrawn.plus(late.drawn), lateCost.plus(late.cost)];
        cost = cost.plus(this.draw(prepayment, prepayment.drawn.plus(draw.drawn), spreading).cost);
      }
      if (this.hasEnded(term, end)) {
        if (type === 'pack') unused = unused.plus(size.minus(prepayment.drawn));
        cost = cost.plus(this.spend(prepayment, Fraction.of(1), spreading));
      } else if (type !== 'pack') {
        const share = Fraction.of(overlapSeconds(term, { start: term.start, end })).over(term.end - term.start);
        cost = cost.plus(this.spend(prepayment, share, spreading));
      }
    }
    const drawn = covers.map(({ spent, quantity }) => spent ?? quantity);
    const costs = apportion(
      cost.toText(DECIMALS),
      [...drawn, unused.toText(8)].map((one) => Fraction.of(one)),
    );
    return {
      ...named,
      covers: covers.map((allowance, index) => ({ allowance, drawn: drawn[index] ?? '0', cost: costs[index] ?? '0' })),
      late: partOf(lateDrawn, lateCost.toText(DECIMALS)),
      unused: partOf(unused, costs.at(-1) ?? '0'),
    };
  }
}
