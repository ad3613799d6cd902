import type { CreditNoteEvent, Invoice, InvoiceEvent, OutputEvent } from '@meterline/contracts';
import { booksKey } from '@meterline/invoicing';
import { fromEarlierPayment } from '@meterline/migrations';
import { Agenda, Workspace, json, type Reader, type Write } from '@meterline/state';
import { Directory, type FeedMessage } from '@meterline/terms';
import { BilledAccount, type BillingContext } from './account.ts';
import { invoicedPeriods, type InvoicedPeriod } from './differences.ts';
import { fieldOf, storedInvoices } from './documents.ts';
import { BILLING_STATES, newBillingState, stateCodec, type BillingState } from './state.ts';

const CLOCK = ['shard', 'clock'] as const;
const ACCOUNTS_PER_STEP = 500;

/** The month-close engine of one shard: a pure function of the feed that windowing wrote for it. */
export class BillingShard {
  /** The value of the last tick that was carried out in full. */
  clock = 0;
  private events: OutputEvent[] = [];
  private readonly accounts = new Map<string, BilledAccount>();
  /** Since when each account's held invoice has waited. */
  private readonly heldSince = new Map<string, number>();
  private readonly agenda = new Agenda();
  private readonly context: BillingContext;

  private constructor(
    readonly workspace: Workspace,
    directory: Directory,
  ) {
    this.context = { workspace, directory, emit: (event) => void this.events.push(event), clock: () => this.clock };
  }

  static async open(reader: Reader): Promise<BillingShard> {
    const workspace = new Workspace(reader);
    const shard = new BillingShard(workspace, await Directory.open(workspace));
    shard.clock = (await workspace.load(...CLOCK, json<number>())) ?? 0;
    for (const [name, state] of await workspace.readAll(BILLING_STATES, stateCodec)) {
      const account = new BilledAccount(shard.context, name, state);
      shard.accounts.set(name, account);
      shard.track(account);
    }
    return shard;
  }

  /** The earliest clock at which a tick has something to do, or Infinity. */
  get nextDue(): number {
    return this.agenda.next;
  }

  /** How many invoices wait for approval, and since when the oldest does, or Infinity. */
  get holds(): { count: number; oldestSince: number } {
    let oldestSince = Infinity;
    for (const since of this.heldSince.values()) oldestSince = Math.min(oldestSince, since);
    return { count: this.heldSince.size, oldestSince };
  }

  get accountNames(): string[] {
    return [...this.accounts.keys()];
  }

  stateOf(name: string): Readonly<BillingState> | undefined {
    return this.accounts.get(name)?.state;
  }

  async lastInvoice(name: string): Promise<Invoice | undefined> {
    const account = this.accounts.get(name);
    return account && (await storedInvoices(account, [account.state.invoices]))[0]?.data;
  }

  async invoicedPeriods(name: string, options: { rates: boolean }): Promise<InvoicedPeriod[]> {
    const account = this.accounts.get(name);
    return account ? invoicedPeriods(account, options) : [];
  }

  /** Stores invoices and credit notes that were issued before, so that they are not issued again. Returns how many were new. */
  async remember(issued: readonly (InvoiceEvent | CreditNoteEvent)[]): Promise<number> {
    const store = async (event: InvoiceEvent | CreditNoteEvent) => {
      const place = [booksKey(event.subject), fieldOf(event)] as const;
      return (await this.workspace.load(...place, json())) ? undefined : ([...place, event] as const);
    };
    // Backwards, so that of two with one number the first is kept.
    const missing = (await Promise.all(issued.map(store))).filter((entry) => entry !== undefined);
    for (const entry of missing.reverse()) this.workspace.put(...entry);
    return new Set(missing.map(([key, field]) => `${key} ${field}`)).size;
  }

  /** Optional: reads ahead for messages that are about to be handled. */
  async prepare(messages: readonly FeedMessage[]): Promise<void> {
    const kinds = new Map<string, FeedMessage['type']>();
    for (const message of messages) {
      if (('usage' in message || message.type === 'money') && kinds.get(message.account) !== 'close')
        kinds.set(message.account, message.type);
    }
    await Promise.all([...kinds].map(([name, type]) => this.accounts.get(name)?.prepare(type)));
  }

  /** Yields, within a tick, wherever `drain` may be committed. Handling the tick again then carries on. */
  async *handle(message: FeedMessage): AsyncGenerator<void> {
    const { directory } = this.context;
    if (message.type === 'tick') return yield* this.tick(message.clock);
    if (message.type === 'catalog') {
      directory.addCatalog(message.revision);
      for (const account of this.accounts.values()) {
        if (account.noteEdit()) this.changed(account);
        else this.agenda.set(account.name, account.due);
      }
      return;
    }
    const account = this.account(message.account);
    if (!account.isOpen) await account.open();
    if (message.type === 'profile') account.configure(message.profile);
    else if (message.type === 'payment') {
      account.state.paymentsUnlisted = true;
      await account.takeMoney(fromEarlierPayment(message, this.clock));
    } else if (message.type === 'money') await account.takeMoney(message);
    else if (message.type === 'reopened') account.reopen();
    else if (message.type === 'outlook') await account.applyForecast(message);
    else if (message.type === 'hour') await account.settle(message);
    else if (message.type === 'close') await account.close(message);
    else if (message.type === 'upgrade') await account.upgrade(message);
    this.changed(account);
  }

  takeEvents(): OutputEvent[] {
    return this.events.splice(0);
  }

  drain(): Write[] {
    this.workspace.put(...CLOCK, this.clock);
    return this.workspace.drain();
  }

  private async *tick(clock: number): AsyncGenerator<void> {
    while (this.agenda.next <= clock) {
      const due = this.agenda.take(ACCOUNTS_PER_STEP).map((name) => this.account(name));
      await Promise.all(due.map((account) => account.prepare('tick')));
      // One at a time, so that the order of their events does not depend on whose reads come back first.
      for (const account of due) {
        await account.tick(clock);
        this.changed(account);
      }
      yield;
    }
    this.clock = clock;
  }

  private changed(account: BilledAccount): void {
    account.save();
    this.track(account);
  }

  private track({ name, state, due }: BilledAccount): void {
    this.agenda.set(name, due);
    if (state.hold?.since === undefined) this.heldSince.delete(name);
    else this.heldSince.set(name, state.hold.since);
  }

  private account(name: string): BilledAccount {
    let account = this.accounts.get(name);
    if (!account) this.accounts.set(name, (account = new BilledAccount(this.context, name, newBillingState())));
    return account;
  }
}
