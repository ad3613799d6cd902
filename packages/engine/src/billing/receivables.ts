// What is left to pay of each of an account's invoices.
import { parseInstant } from '@meterline/calendar';
import type { CreditNote, Invoice } from '@meterline/contracts';
import { Decimal, sumDecimals } from '@meterline/money';
import { json } from '@meterline/state';
import type { ReadAccount } from './context.ts';
import { booksKey, type Pending, type Receivable } from './documents.ts';
import { storedInvoices } from './invoices.ts';
import { Register } from './register.ts';

interface Stored {
  /** In the order of their numbers, each with its place in the shard's register. */
  invoices: { place: number; receivable: Receivable }[];
  /** The sums of the payments that named an invoice, by its number. */
  named: Record<number, string>;
}

const RECEIVABLES = 'receivables';

export const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);

function unpaid({ number, reference, periodStart, periodEnd, issuedAt, dueAt, currency, total }: Invoice): Receivable {
  return {
    number,
    reference,
    periodStart,
    periodEnd,
    issuedAt,
    dueAt,
    currency,
    total,
    credited: '0',
    paid: '0',
    remaining: total,
    status: 'open',
  };
}

/** An account's receivables. Each change is carried to the shard's register. */
export class Receivables {
  private constructor(
    private readonly account: ReadAccount,
    private readonly stored: Stored,
  ) {}

  static async open(account: ReadAccount): Promise<Receivables> {
    const stored = await account.workspace.load(booksKey(account.name), RECEIVABLES, json<Stored>());
    return new Receivables(account, stored ?? { invoices: [], named: {} });
  }

  /** For an account that is not registered yet, they are worked out from its invoices. */
  static async read(account: ReadAccount): Promise<Receivable[]> {
    const receivables = await Receivables.open(account);
    const known = receivables.stored.invoices.map(({ receivable }) => receivable);
    const others = await storedInvoices(account, upTo(account.ledger.invoices).slice(known.length));
    return others.length > 0 ? receivables.settled([...known, ...others.map(({ data }) => unpaid(data))]) : known;
  }

  credited(number: number): string {
    return this.stored.invoices[number - 1]?.receivable.credited ?? '0';
  }

  /** What will make an invoice due, until it has. Format 1 tells those items only by their time. */
  dueItem(number: number, dueAt = this.stored.invoices[number - 1]?.receivable.dueAt ?? '') {
    return this.account.ledger.pending.find(
      (item): item is Extract<Pending, { amount: string }> =>
        item.kind === 'due' && (item.invoice === undefined ? item.at === parseInstant(dueAt) : item.invoice === number),
    );
  }

  /** Enters all of the account's documents in a register that has none of them. */
  async register(invoices: readonly Invoice[], notes: readonly CreditNote[]): Promise<void> {
    this.stored.invoices = [];
    await this.addInvoices(invoices);
    for (const note of notes) await this.addCreditNote(note);
  }

  async addInvoices(invoices: readonly Invoice[]): Promise<void> {
    for (const invoice of invoices) {
      const receivable = unpaid(invoice);
      this.stored.invoices.push({ place: await this.shardRegister.addInvoice(invoice, receivable), receivable });
    }
    await this.update();
  }

  async addCreditNote(note: CreditNote): Promise<void> {
    await this.shardRegister.addCreditNote(note);
    await this.update((one) =>
      one.number === note.invoice ? { ...one, credited: sumDecimals([one.credited, note.total]).toFixed() } : one,
    );
  }

  /** For a payment that the ledger has just taken in. */
  async addPayment(amount: string, invoice: number | undefined): Promise<void> {
    const { named } = this.stored;
    if (invoice !== undefined) named[invoice] = sumDecimals([named[invoice] ?? '0', amount]).toFixed();
    await this.update();
  }

  /** Brings every invoice up to date with the ledger. */
  async update(edit = (receivable: Receivable) => receivable): Promise<void> {
    const { stored, account } = this;
    const settled = this.settled(stored.invoices.map(({ receivable }) => edit(receivable)));
    for (const [index, entry] of stored.invoices.entries()) {
      const [before, after] = [entry.receivable, settled[index] as Receivable];
      if (JSON.stringify(before) === JSON.stringify(after)) continue;
      await this.shardRegister.updateInvoice(entry.place, before, after);
      entry.receivable = after;
    }
    if (stored.invoices.length > 0 || Object.keys(stored.named).length > 0)
      account.workspace.put(booksKey(account.name), RECEIVABLES, stored);
  }

  private get shardRegister(): Register {
    return new Register(this.account.workspace, this.account.name);
  }

  /**
   * Payments settle the invoices that they name, and the rest the oldest, as does an invoice with a negative total.
   * So a refund reopens the newest first.
   */
  private settled(all: readonly Receivable[]): Receivable[] {
    const { ledger, terms } = this.account;
    const left = all.map(({ total, credited }) => Decimal.max(0, new Decimal(total).minus(credited)));
    const owedBack = sumDecimals(all.flatMap(({ total }) => (total.startsWith('-') ? [total] : [])));
    let funds = Decimal.max(0, new Decimal(ledger.paid).minus(owedBack));
    const pay = (amount: Decimal, most: Decimal | string) => {
      const taken = Decimal.min(amount, most, funds);
      funds = funds.minus(taken);
      return amount.minus(taken);
    };
    const remaining = left
      .map((amount, index) => pay(amount, this.stored.named[index + 1] ?? '0'))
      .map((amount) => pay(amount, amount).toDecimalPlaces(terms.digits));
    return all.map((one, index) => {
      const [owed, rest] = [left[index] as Decimal, remaining[index] as Decimal];
      const credited = new Decimal(one.credited);
      const closed = owed.isZero() && credited.gt(0) ? 'credited' : 'paid';
      return {
        ...one,
        credited: credited.toFixed(terms.digits),
        paid: owed.minus(rest).toFixed(terms.digits),
        remaining: rest.toFixed(terms.digits),
        status: rest.isZero() ? closed : this.dueItem(one.number, one.dueAt) ? 'open' : 'overdue',
      };
    });
  }
}
