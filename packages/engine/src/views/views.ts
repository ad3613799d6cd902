import { setImmediate } from 'node:timers/promises';
import { readAccess } from '@meterline/collections';
import { compareText } from '@meterline/contracts';
import type { Access, AccountSummary, Ageing, MonthFigures } from '@meterline/contracts/responses';
import type { CreditNoteRow, InvoiceRow, LedgerMonth } from '@meterline/journal';
import { HEADS, MeteredAccount, SHARD, type Head, type ShardState } from '@meterline/metering';
import { Workspace, json, type Reader } from '@meterline/state';
import { Directory } from '@meterline/terms';
import { BILLING_STATES, newBillingState, stateCodec } from '../billing/state.ts';
import { AccountView } from './account-view.ts';
import { ageing, finance, ledgerMonths } from './finance.ts';
import { listCreditNotes, listInvoices, type InvoiceQuery, type Page, type PageQuery } from './listings.ts';

export interface ShardReaders {
  windowing: Reader;
  monthClose: Reader;
}

const READ_ATTEMPTS = 5;
/** A server answers other requests between these. */
const SUMMARIES_PER_TURN = 1000;

/** Read access to every account, over Redis or over a pipeline's memory. It writes nothing. */
export class Views {
  /** `wallClock` gives the time in seconds. Without it, or on a manual clock, open usage is shown up to the last tick. */
  constructor(
    readonly shards: readonly ShardReaders[],
    readonly homeOf: (account: string) => number,
    readonly wallClock: () => number = () => 0,
  ) {}

  /** Every account, by name. It reads them all, so page the result before asking for more about each. */
  async summaries(): Promise<AccountSummary[]> {
    const summaries: AccountSummary[] = [];
    for (const shard of this.shards) {
      for (const view of await this.load(shard)) {
        if (summaries.push(view.summary()) % SUMMARIES_PER_TURN === 0) await setImmediate();
      }
    }
    return summaries.sort((a, b) => compareText(a.account, b.account));
  }

  /** Runs `query` on an account, again if a worker moved the account on meanwhile. Undefined if there is no such account. */
  async read<T>(account: string, query: (view: AccountView) => T | Promise<T>): Promise<T | undefined> {
    const shard = this.shards[this.homeOf(account)];
    if (!shard) return undefined;
    const mark = async () =>
      String(
        await Promise.all([shard.windowing.get(HEADS, [account]), shard.monthClose.get(BILLING_STATES, [account])]),
      );
    for (let attempt = 1; ; attempt++) {
      const before = await mark();
      const [view] = await this.load(shard, [account]);
      const result = view && (await query(view));
      if (attempt === READ_ATTEMPTS || before === (await mark())) return result;
    }
  }

  /** For a gateway's request path: it reads one small record. */
  access(account: string, sku?: string): Promise<Access> {
    return readAccess((this.shards[this.homeOf(account)] as ShardReaders).monthClose, account, sku);
  }

  invoices(query: InvoiceQuery): Promise<Page<InvoiceRow>> {
    return listInvoices(this.registers, query);
  }

  creditNotes(query: PageQuery): Promise<Page<CreditNoteRow>> {
    return listCreditNotes(this.registers, query);
  }

  /** `period` is a month, such as `2026-01`. Left out, all. */
  finance(period?: string): Promise<MonthFigures[]> {
    return finance(this.registers, period);
  }

  /** All accounts' debits and credits, by month, currency, kind of entry and ledger. */
  ledgerMonths(): Promise<LedgerMonth[]> {
    return ledgerMonths(this.registers);
  }

  async ageing(): Promise<Ageing[]> {
    return ageing(this.registers, await this.now());
  }

  /** In seconds, by the shard that is furthest on. */
  async now(): Promise<number> {
    return Math.max(0, ...(await Promise.all(this.shards.map((shard) => this.nowOn(shard)))));
  }

  async nowOn({ windowing }: ShardReaders): Promise<number> {
    return this.nowIn(await new Workspace(windowing).load(...SHARD, json<ShardState>()));
  }

  async load(shard: ShardReaders, only?: string[]): Promise<AccountView[]> {
    const [windowing, monthClose] = [new Workspace(shard.windowing), new Workspace(shard.monthClose)];
    // Heads first: an account's profile is stored with its head, so each head read has one.
    const heads = await windowing.readAll(HEADS, json<Head>(), only);
    const [directory, billingStates, state] = await Promise.all([
      Directory.open(windowing, only),
      monthClose.readAll(BILLING_STATES, stateCodec, only),
      windowing.load(...SHARD, json<ShardState>()),
    ]);
    const clock = state?.clock ?? 0;
    const now = this.nowIn(state);
    return [...heads].map(([name, head]) => {
      const metered = new MeteredAccount({ workspace: windowing, directory, withRecords: false }, name, head);
      const billing = billingStates.get(name) ?? newBillingState();
      return new AccountView({ metered, state: billing, directory, windowing, monthClose, clock, now });
    });
  }

  private nowIn(state: ShardState | undefined): number {
    return Math.max(state?.clock ?? 0, state?.mode === 'wall' ? this.wallClock() : 0);
  }

  private get registers(): Reader[] {
    return this.shards.map(({ monthClose }) => monthClose);
  }
}
