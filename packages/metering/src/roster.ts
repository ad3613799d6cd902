import { Agenda, json } from '@meterline/state';
import { MeteredAccount, type AccountContext, type Outputs, type Work } from './account.ts';
import { openAccount } from './configure.ts';
import { HEADS, newHead, type Head } from './head.ts';

/** One step of a tick settles accounts until they have about this many resources between them. */
const RESOURCES_PER_STEP = 10_000;
/** What an account, and an open span, count as. A small step's objects die before the garbage collector copies them. */
const [ACCOUNT_WEIGHT, SPAN_WEIGHT] = [600, 1 / 3];
const ACCOUNTS_PER_LOAD = 500;

/** A place in the agenda. Each second has two: one for hours, edits and outlooks, and a later one for closes. */
const closesLastInTheirSecond = ({ kind, due }: Work) => 2 * due + (kind === 'close' ? 1 : 0);
const dueAt = (place: number) => Math.floor(place / 2);

/** A shard's accounts, and when each next has work. */
export class Roster {
  private readonly accounts = new Map<string, MeteredAccount>();
  private readonly agenda = new Agenda();
  private readonly touched = new Set<MeteredAccount>();

  constructor(private readonly context: AccountContext) {}

  async load(): Promise<void> {
    const heads = await this.context.workspace.readAll(HEADS, json<Head>());
    const accounts = [...heads].map(([name, head]) => this.add(name, head));
    for (let from = 0; from < accounts.length; from += ACCOUNTS_PER_LOAD) {
      await Promise.all(accounts.slice(from, from + ACCOUNTS_PER_LOAD).map((account) => account.open.load()));
    }
    for (const account of accounts) this.schedule(account);
  }

  has(name: string): boolean {
    return this.accounts.has(name);
  }

  headOf(name: string): Head | undefined {
    return this.accounts.get(name)?.head;
  }

  get names(): Iterable<string> {
    return this.accounts.keys();
  }

  /** When the earliest work falls due. */
  get nextDue(): number {
    return dueAt(this.agenda.next);
  }

  /** Opens a new account with no terms yet, for a configuration to give it some. */
  enrol(name: string): MeteredAccount {
    const known = this.accounts.get(name);
    if (known) return known;
    const account = this.add(name, newHead());
    account.saveHead();
    return account;
  }

  /** Opens an account that is not configured with the defaults. */
  find(name: string, outputs: Outputs, now: number): MeteredAccount {
    const known = this.accounts.get(name);
    if (known) return known;
    openAccount(this.context.directory, name, outputs, now);
    return this.enrol(name);
  }

  /** Puts an account with this head and no open usage in another's place. */
  replace(old: MeteredAccount, head: Head): void {
    this.touched.delete(old);
    const account = this.add(old.name, head);
    account.saveHead();
    this.schedule(account);
  }

  schedule(account: MeteredAccount): void {
    const work = account.head.isDiscarded ? undefined : account.nextWork();
    this.agenda.set(account.name, work ? closesLastInTheirSecond(work) : Infinity);
  }

  /** One step's worth of the accounts whose work is next. Each must be scheduled again. */
  takeDue(): MeteredAccount[] {
    const weigh = (name: string) => {
      const { head, open } = this.enrol(name);
      return ACCOUNT_WEIGHT + Math.max(head.resources, Math.floor(open.weight * SPAN_WEIGHT));
    };
    return this.agenda.take(RESOURCES_PER_STEP, weigh).map((name) => this.enrol(name));
  }

  /** Notes that the account's open usage has changed. */
  touch(account: MeteredAccount): void {
    this.touched.add(account);
  }

  save(): void {
    for (const account of this.touched) account.open.save();
    this.touched.clear();
  }

  private add(name: string, head: Head): MeteredAccount {
    const account = new MeteredAccount(this.context, name, head);
    this.accounts.set(name, account);
    return account;
  }
}
