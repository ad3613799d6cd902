// An account's closes and money events, one after another. Each works all periods out afresh from what has arrived.
import { Allocation, owedOn } from './allocation.ts';
import { dateAt, dayStart, plusDays } from './clock.ts';
import { costsOf, factsAt, periodsOf } from './costs.ts';
import { chargeFee, type Fee } from './fees.ts';
import { Invoice, claimsOn, giveBack, type CreditNote, type Draft } from './invoices.ts';
import { NONE, added, correctionOf, grossOf, itemsOf, less, sumOf, takingOff } from './items.ts';
import type { Billed, Item } from './items.ts';
import { Journal } from './journal.ts';
import { once } from './paint.ts';
import type { Cost } from './period.ts';
import { isPriced, money } from './prices.ts';
import { least, most, q, total, ZERO, type Q } from './rational.ts';
import { MONEY_KINDS, groupBy, isMoney } from './scenario.ts';
import type { EventOf, MoneyEvent, Period, Scenario } from './scenario.ts';
import { closeOf, endOf, settledThrough } from './terms.ts';
import { usesOf } from './uses.ts';

/** How things stood after one step. */
export interface Moment {
  time: number;
  /** As of when it counts for arrears. */
  dated: number;
  /** Invoices less credit notes, and the part of that which has not fallen due. */
  invoiced: Q;
  notYetDue: Q;
  /** What the closed periods cost when they were first invoiced. */
  firstBilled: Q;
  /** Payments less refunds. */
  cash: Q;
  charges: readonly Fee[];
  /** By the start of each closed period. */
  billed: ReadonlyMap<number, Billed>;
}

/** In one second: charges and what is reported late, then a close, then the other events by kind, then due dates. */
const [LATE, CLOSE, ON_TIME] = [0, 1, 2];

/** A reissue is modelled only for a period that can still change. */
export class Story {
  readonly invoices: Invoice[] = [];
  readonly notes: CreditNote[] = [];
  /** The ids of the events that were refused, and when a draft was held. */
  readonly refused: string[] = [];
  readonly holds: number[] = [];
  readonly moments: Moment[] = [];
  readonly allocation = new Allocation(this.invoices);
  readonly journal: Journal;
  charges: readonly Fee[] = [];
  private readonly periods: Period[];
  /** For each closed period, in order, what has been billed for it since it was last reissued. */
  private readonly billed = new Map<number, Item[]>();
  private readonly notYetDue = new Map<Invoice, Q>();
  private firstBilled = ZERO;
  /** How many periods have come to their close and are not invoiced. */
  private waiting = 0;
  private isHeldByHand = false;

  constructor(readonly scenario: Scenario) {
    this.journal = new Journal(scenario);
    this.periods = periodsOf(scenario, scenario.until);
    this.noteMoment(0, 0);
    const rankOf = ({ kind, time, arrival }: MoneyEvent) =>
      kind === 'charge' || time < arrival ? LATE : ON_TIME + MONEY_KINDS.indexOf(kind);
    const events = new Set(once(scenario.events.filter(isMoney)));
    const steps = [
      ...this.periods.map((period) => ({ time: closeOf(scenario, period), rank: CLOSE, event: undefined })),
      ...scenario.events
        .filter(isMoney)
        .flatMap((event) => (events.delete(event) ? { time: event.arrival, rank: rankOf(event), event } : [])),
    ].sort((a, b) => a.time - b.time || a.rank - b.rank);
    for (const { time, event } of steps.filter((step) => step.time <= scenario.until)) {
      this.fallDueBefore(time);
      if (event) this.take(event);
      else if (++this.waiting === 1) this.closeWaiting(time, false);
    }
    this.fallDueBefore(scenario.until + 1);
  }

  /** The last moment by `time`. */
  at(time: number): Moment {
    return this.moments.findLast((moment) => moment.time <= time) as Moment;
  }

  statusOf(invoice: Invoice) {
    const remaining = money(this.scenario, this.allocation.remainingOf(invoice));
    const owed = owedOn(invoice);
    const isCredited = invoice.replacedBy ?? (invoice.credited.n && !owed.n);
    const unpaid = this.notYetDue.has(invoice) ? 'open' : 'overdue';
    return { status: remaining.n ? unpaid : isCredited ? 'credited' : 'paid', paid: owed.minus(remaining), remaining };
  }

  private take(event: MoneyEvent): void {
    if (!this.carryOut(event)) this.refused.push(event.id);
    this.noteMoment(event.arrival, event.time);
  }

  /** Returns false if it is refused. */
  private carryOut(event: MoneyEvent): boolean {
    switch (event.kind) {
      case 'payment':
      case 'refund':
        return this.receive(event);
      case 'charge':
        this.charges = [...this.charges, chargeFee(this.scenario, event, this.closed.at(-1)?.end ?? 0)];
        return true;
      case 'hold':
        this.isHeldByHand = true;
        return true;
      case 'approval':
        return this.approve(event.arrival);
      case 'credit':
        return this.credit(event);
      case 'reissue':
        return this.reissue(event);
    }
  }

  private receive(event: EventOf<'payment' | 'refund'>): true {
    const amount = event.kind === 'payment' ? q(event.amount) : q(event.amount).negated();
    this.allocation.receive(amount, event.kind === 'payment' ? event.invoice : undefined);
    this.journal.receive(event.time, amount);
    this.allocate(event.time);
    return true;
  }

  private approve(time: number): boolean {
    if (!this.waiting && !this.isHeldByHand) return false;
    this.isHeldByHand = false;
    this.closeWaiting(time, true);
    return true;
  }

  /** After the account's end, a period has an invoice only if there is something to carry. */
  private closeWaiting(time: number, isApproved: boolean): void {
    const { scenario } = this;
    for (let isJudged = !isApproved; this.waiting; this.waiting--, isJudged = true) {
      const facts = factsAt(scenario, time, this.charges);
      const costs = costsOf(facts, this.periods.slice(0, this.billed.size + 1));
      const cost = costs.pop() as Cost;
      const { period } = cost;
      const corrections = costs.flatMap((now) => correctionOf(scenario, now, this.billedFor(now.period.start)));
      const draft = { cost, own: itemsOf(facts, cost), corrections };
      const isWanted = period.start < endOf(scenario) || cost.lines.has('adjustment') || corrections.length > 0;
      const isUnpriced = () => usesOf(scenario, facts.usage, period).some(({ pricing }) => !isPriced(pricing));
      if (isWanted && isJudged && this.mustWait(draft, isUnpriced)) return void this.holds.push(time);

      this.billed.set(period.start, draft.own);
      for (const item of corrections) this.billed.set(item.period, [...this.billedFor(item.period).items, item]);
      this.firstBilled = this.firstBilled.plus(cost.total);
      if (isWanted) this.issue(draft, time);
      this.journal.earn(period.end - 1, cost);
      // An invoice that comes after its time starts no arrears in the past.
      this.noteMoment(time, time > closeOf(scenario, period) ? settledThrough(scenario, time) : period.end);
    }
  }

  private mustWait({ own, corrections }: Draft, isUnpriced: () => boolean): boolean {
    const { above, growthPercent, unpriced, always } = this.scenario.account.review ?? {};
    const amount = sumOf([...own, ...corrections]);
    const standing = this.invoices.filter(({ replacedBy }) => !replacedBy);
    const last = standing.sort((a, b) => a.period.end - b.period.end).at(-1)?.total;
    const hasGrown = (percent: string, from: Q) =>
      amount.minus(from).above(most(from, from.negated()).times(q(percent)).over(q(100)));
    return [
      this.isHeldByHand || always,
      above && amount.above(q(above)),
      growthPercent && last && hasGrown(growthPercent, last),
      unpriced && isUnpriced(),
    ].some(Boolean);
  }

  private issue(draft: Draft, time: number, replaces?: Invoice): Invoice {
    const { timeZone, dueDays, payment } = this.scenario.account;
    const due = Math.max(time, dayStart(timeZone, plusDays(dateAt(timeZone, time), dueDays)));
    const dueAt = payment === 'invoice' ? due : replaces ? time : draft.cost.period.end;
    const invoice = new Invoice(this.invoices.length + 1, draft, time, dueAt, replaces);
    giveBack(invoice, this.invoices);
    this.invoices.push(invoice);
    if (replaces) replaces.replacedBy = invoice;
    // What it gives back has lowered the debt already, so the rest is what falls due.
    const rest = invoice.total.minus(invoice.lowering);
    if (payment === 'invoice' && rest.above(ZERO)) this.notYetDue.set(invoice, rest);
    this.journal.issue(invoice);
    this.allocate(time);
    return invoice;
  }

  private credit({ invoice: number, amount, writeOff = false, time }: EventOf<'credit'>): boolean {
    const invoice = this.invoices[number - 1];
    if (!invoice) return false;
    const left = writeOff ? this.statusOf(invoice).remaining : invoice.leftToCredit;
    const wanted = amount ? q(amount) : left;
    if (!wanted.above(ZERO) || wanted.above(left) || money(this.scenario, wanted).minus(wanted).n) return false;
    const issuedAt = Math.max(time, invoice.issuedAt);
    this.issueNote(invoice, wanted, issuedAt, writeOff);
    this.allocate(issuedAt);
    return true;
  }

  /** One that comes before its invoice is due lowers what falls due. */
  private issueNote(invoice: Invoice, amount: Q, time: number, writeOff: boolean): void {
    const note = invoice.credit(this.scenario, amount, time, writeOff);
    this.notes.push(note);
    this.journal.credit(invoice, note);
    const later = this.notYetDue.get(invoice);
    if (later) this.notYetDue.set(invoice, later.minus(least(later, amount)));
  }

  /** The new invoice brings its period to what it costs now, and bills again what notes took of the old one's others. */
  private reissue({ invoice: number, arrival: time }: EventOf<'reissue'>): boolean {
    const old = this.invoices[number - 1];
    if (!old || old.replacedBy) return false;
    const { start } = old.period;
    const wanted = new Map([...old.claims].map(([period, one]) => [period, added(one.standing, one.forgiven)]));
    this.allocation.move(old, this.invoices.length + 1);
    if (old.leftToCredit.n) this.issueNote(old, old.leftToCredit, time, false);
    if (old.credited.n && !owedOn(old).n) {
      for (const claim of old.claims.values()) claim.standing = NONE;
      if (this.notYetDue.has(old)) this.notYetDue.set(old, ZERO);
    }
    for (const claim of [...old.claims.values(), ...claimsOn(this.invoices, start)]) claim.forgiven = NONE;

    const facts = factsAt(this.scenario, time, this.charges);
    const costs = costsOf(facts, this.closed);
    const cost = costs.find(({ period }) => period.start === start) as Cost;
    const stillBilled = claimsOn(this.invoices, start).map(({ standing }) => standing);
    const carried = [...groupBy(old.items, ({ period }) => period)].flatMap(([period, items]) => {
      const again = less(wanted.get(period) ?? NONE, old.claims.get(period)?.standing ?? NONE);
      if (period === start || !(again.total.n || again.tax.n)) return [];
      return [...items, ...takingOff(period, less(grossOf(items), again))];
    });
    const own = itemsOf(facts, cost);
    const corrections = [...takingOff(start, stillBilled.reduce(added, NONE)), ...carried];
    const restated = carried.map(({ period }) => period);
    this.journal.replace(time, old, restated);
    old.writtenOff = NONE;
    this.billed.set(start, own);
    this.issue({ cost, own, corrections }, time, old);
    this.journal.earn(time, costs.at(-1) as Cost);
    return true;
  }

  private fallDueBefore(time: number): void {
    const due = [...this.notYetDue.keys()].filter(({ dueAt }) => dueAt < time).sort((a, b) => a.dueAt - b.dueAt);
    for (const [dueAt, invoices] of groupBy(due, (invoice) => invoice.dueAt)) {
      for (const invoice of invoices) this.notYetDue.delete(invoice);
      this.noteMoment(dueAt, dueAt);
    }
  }

  private get closed(): Period[] {
    return this.periods.slice(0, this.billed.size);
  }

  private billedFor(period: number): Billed {
    const credited = total(claimsOn(this.invoices, period).map(({ forgiven }) => forgiven.total));
    return { items: this.billed.get(period) ?? [], credited };
  }

  private allocate(time: number): void {
    this.journal.allocate(time, this.invoices, this.allocation);
  }

  private noteMoment(time: number, dated: number): void {
    this.moments.push({
      ...{ time, dated, charges: this.charges, firstBilled: this.firstBilled, cash: this.allocation.cash },
      invoiced: total(this.invoices.map((invoice) => invoice.total.minus(invoice.credited))),
      notYetDue: total([...this.notYetDue.values()]),
      billed: new Map([...this.billed.keys()].map((period) => [period, this.billedFor(period)])),
    });
  }
}
