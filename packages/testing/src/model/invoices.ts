// Invoices and credit notes, and what still stands of each invoice, period by period.
import { NONE, added, grossOf, less, type Gross, type Item } from './items.ts';
import type { Cost } from './period.ts';
import { money } from './prices.ts';
import { least, most, total, ZERO, type Q } from './rational.ts';
import { groupBy, type Scenario } from './scenario.ts';

/** What one invoice bills for one period. */
interface Claim {
  /** Less its credit notes. */
  standing: Gross;
  /** By credit notes that no reissue has superseded. */
  forgiven: Gross;
  /** By later invoices. */
  givenBack: Q;
}

export interface Draft {
  cost: Cost;
  own: Item[];
  /** Those that name a period that they correct. */
  corrections: Item[];
}

export interface CreditNote extends Gross {
  invoice: number;
  issuedAt: number;
  writeOff: boolean;
}

export class Invoice {
  readonly items: Item[];
  readonly total: Q;
  readonly tax: Q;
  /** By the period's start, its own first. */
  readonly claims = new Map<number, Claim>();
  readonly notes: CreditNote[] = [];
  /** Its write-offs that no reissue has reversed. */
  writtenOff = NONE;
  replacedBy?: Invoice;

  constructor(
    readonly number: number,
    readonly draft: Draft,
    readonly issuedAt: number,
    readonly dueAt: number,
    readonly replaces?: Invoice,
  ) {
    this.items = [...draft.own, ...draft.corrections];
    ({ total: this.total, tax: this.tax } = grossOf(this.items));
    for (const [period, items] of groupBy(this.items, (item) => item.period))
      this.claims.set(period, { standing: grossOf(items), forgiven: NONE, givenBack: ZERO });
  }

  get period() {
    return this.draft.cost.period;
  }

  get credited(): Q {
    return total(this.notes.map((note) => note.total));
  }

  /** All that neither credit notes nor later invoices have given back. */
  get leftToCredit(): Q {
    return this.replacedBy ? ZERO : most(ZERO, total([...this.claims.values()].map(leftOf)));
  }

  /** What it gives back for other periods, as a negative amount. */
  get lowering(): Q {
    const others = [...groupBy(this.items, (item) => item.period)].filter(([start]) => start !== this.period.start);
    return total(others.map(([, items]) => least(ZERO, grossOf(items).total)));
  }

  /**
   * A note takes what has not been given back, from the invoice's own period first. Only a write-off can be for more,
   * since an invoice stays to be paid where a later one has set what it gave back against its own charges.
   */
  credit(scenario: Scenario, amount: Q, issuedAt: number, writeOff: boolean): CreditNote {
    const taxOn = (part: Q) => money(scenario, part.times(this.tax).over(this.total));
    const [before, after] = [this.credited, this.credited.plus(amount)];
    const note = { invoice: this.number, issuedAt, writeOff, total: amount, tax: taxOn(after).minus(taxOn(before)) };
    const taxWithin = (part: Q) => money(scenario, part.times(note.tax).over(amount));
    const shares = new Map<Claim, Q>();
    let rest = amount;
    for (const roomIn of [leftOf, (claim: Claim) => claim.standing.total]) {
      for (const claim of this.claims.values()) {
        const had = shares.get(claim) ?? ZERO;
        const more = least(rest, most(ZERO, roomIn(claim).minus(had)));
        shares.set(claim, had.plus(more));
        rest = rest.minus(more);
      }
    }
    let reached = ZERO;
    for (const [claim, share] of shares) {
      const next = reached.plus(share);
      const taken = { total: share, tax: taxWithin(next).minus(taxWithin(reached)) };
      [claim.standing, claim.forgiven, reached] = [less(claim.standing, taken), added(claim.forgiven, taken), next];
    }
    this.notes.push(note);
    if (writeOff) this.writtenOff = added(this.writtenOff, note);
    return note;
  }
}

const leftOf = ({ standing, givenBack }: Claim) => standing.total.minus(givenBack);

export const claimsOn = (invoices: readonly Invoice[], period: number): Claim[] =>
  invoices.flatMap(({ claims }) => claims.get(period) ?? []);

/** What an invoice takes off a period gives back first what was billed last. One that only repeats it gives nothing. */
export function giveBack(invoice: Invoice, earlier: readonly Invoice[]): void {
  for (const [period, { standing }] of invoice.claims) {
    if (invoice.replaces && period !== invoice.period.start) continue;
    let rest = standing.total.negated();
    for (const claim of claimsOn(earlier, period).reverse()) {
      const taken = most(ZERO, least(rest, leftOf(claim)));
      [claim.givenBack, rest] = [claim.givenBack.plus(taken), rest.minus(taken)];
    }
  }
}
