import type { InvoiceEvent, OutputEvent } from '@meterline/contracts';
import { Agenda, Workspace, json, type Reader, type Write } from '@meterline/state';
import { Directory, type FeedMessage } from '@meterline/terms';
import { BilledAccount, type BillingContext } from './account.ts';
import { LEDGERS, booksKey, invoiceField, newLedger, type Ledger } from './documents.ts';

const CLOCK = ['shard', 'clock'] as const;
const ACCOUNTS_PER_STEP = 500;

/** The month-close engine of one shard: a pure function of the feed that windowing wrote for it. */
export class BillingShard {
  /** The value of the last tick that was carried out in full. */
  clock = 0;
  private events: OutputEvent[] = [];
  private readonly accounts = new Map<string, BilledAccount>();
  private readonly agenda = new Agenda();
  private readonly context: BillingContext;

  private constructor(
    readonly workspace: Workspace,
    directory: Directory,
  ) {
    this.context = { workspace, directory, emit: (event) => this.events.push(event) };
  }

  static async open(reader: Reader): Promise<BillingShard> {
    const workspace = new Workspace(reader);
    const shard = new BillingShard(workspace, await Directory.open(workspace));
    shard.clock = (await workspace.load(...CLOCK, json<number>())) ?? 0;
    for (const [name, ledger] of await workspace.readAll(LEDGERS, json<Ledger>())) {
      const account = new BilledAccount(shard.context, name, ledger);
      shard.accounts.set(name, account);
      shard.agenda.set(name, account.due);
    }
    return shard;
  }

  /** The earliest clock at which a tick has something to do, or Infinity. */
  get nextDue(): number {
    return this.agenda.next;
  }

  /** Stores invoices that were issued before, so that they are not issued again. Returns how many were new. */
  async remember(invoices: readonly InvoiceEvent[]): Promise<number> {
    const store = async (invoice: InvoiceEvent) => {
      const place = [booksKey(invoice.subject), invoiceField(invoice.data.number)] as const;
      return (await this.workspace.load(...place, json())) ? undefined : ([...place, invoice] as const);
    };
    // Backwards, so that of two with one number the first is kept.
    const missing = (await Promise.all(invoices.map(store))).filter((entry) => entry !== undefined);
    for (const entry of missing.reverse()) this.workspace.put(...entry);
    return new Set(missing.map(([key, field]) => `${key} ${field}`)).size;
  }

  /** Optional: reads ahead for messages that are about to be handled. */
  async prepare(messages: readonly FeedMessage[]): Promise<void> {
    const names = messages.flatMap((message) => ('usage' in message ? [message.account] : []));
    await Promise.all([...new Set(names)].map((name) => this.accounts.get(name)?.prepare()));
  }

  /** Yields, within a tick, wherever `drain` may be committed. Handling the tick again then carries on. */
  async *handle(message: FeedMessage): AsyncGenerator<void> {
    const { directory } = this.context;
    if (message.type === 'tick') return yield* this.tick(message.clock);
    if (message.type === 'catalog') {
      directory.addCatalog(message.revision);
      for (const account of this.accounts.values()) this.agenda.set(account.name, account.due);
      return;
    }
    const account = this.account(message.account);
    if (message.type === 'profile') {
      directory.setProfile(message.account, message.profile);
      account.scheduleFees(account.terms.settledThrough(this.clock));
    } else if (message.type === 'payment') account.pay(message.time, message.amount);
    else if (message.type === 'hour') await account.settle(message);
    else if (message.type === 'close') await account.close(message);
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
      const deducting = due.filter(({ ledger }) => ledger.pending.some(({ kind }) => kind === 'fees'));
      await Promise.all(deducting.map((account) => account.prepare()));
      // One at a time, so that the order of their events does not depend on whose reads come back first.
      for (const account of due) {
        await account.advance(clock);
        this.changed(account);
      }
      yield;
    }
    this.clock = clock;
  }

  private changed(account: BilledAccount): void {
    account.save();
    this.agenda.set(account.name, account.due);
  }

  private account(name: string): BilledAccount {
    let account = this.accounts.get(name);
    if (!account) this.accounts.set(name, (account = new BilledAccount(this.context, name, newLedger())));
    return account;
  }
}
