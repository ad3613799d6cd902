// What a money event would do: both engines take it on a private copy of its account. Nothing is written.
import type {
  Assumptions,
  CreditNoteEvent,
  InvoiceEvent,
  MoneyEvent,
  OutputEvent,
  Rejection,
} from '@meterline/contracts';
import type { Receivable } from '@meterline/contracts/responses';
import { MeteringShard, type ShardConfig } from '@meterline/metering';
import { Decimal, moneyText, totalOf } from '@meterline/money';
import type { Reader } from '@meterline/state';
import { BillingShard, type Verdict } from '../billing/index.ts';
import type { AccountView } from './account-view.ts';
import { Excerpt } from './excerpt.ts';
import { Views, type ShardReaders } from './views.ts';

export interface CommandEffect {
  currency: string;
  /** As on the statement. */
  debtBefore: string;
  debtAfter: string;
  /** What was paid, less what has fallen due or been deducted. */
  balanceBefore: string;
  balanceAfter: string;
  /** By how much the invoices that are still to come change, tax included. */
  nextInvoice: string;
}

export interface CommandPreview {
  verdict: Verdict;
  effect: CommandEffect;
  /** Those that it would issue. */
  documents: (InvoiceEvent | CreditNoteEvent)[];
  /** For a reissue: the credit notes that it supersedes. */
  superseded: CreditNoteEvent[];
  warnings: string[];
  /** What an act sends as `data.assumes`, so that it is refused if the account is no longer as it was found here. */
  assumes: Assumptions;
}

/** Month-close may be behind windowing, so it is given windowing's copy of the configuration. */
function withConfigurationOf(windowing: Reader, monthClose: Reader): Reader {
  const from = (key: string) => (key === 'catalogs' || key === 'profiles' ? windowing : monthClose);
  return {
    get: (key, fields) => from(key).get(key, fields),
    all: (key) => from(key).all(key),
    scan: (key) => from(key).scan(key),
  };
}

/** One account in both engines. Each step opens them on what the steps before it left. */
class AccountCopy {
  private windowing: Excerpt;
  private monthClose: Excerpt;

  constructor(
    shard: ShardReaders,
    private readonly name: string,
    private readonly now: number,
  ) {
    this.windowing = new Excerpt(shard.windowing, [name]);
    this.monthClose = new Excerpt(withConfigurationOf(this.windowing, shard.monthClose), [name]);
  }

  /** Runs `first`, and then a tick. Returns the events out. */
  async step(first: (metering: MeteringShard) => unknown): Promise<OutputEvent[]> {
    const metering = await MeteringShard.open(this.windowing, { withRecords: false });
    const billing = await BillingShard.open(this.monthClose);
    for await (const _step of metering.upgrade());
    await first(metering);
    for await (const _step of metering.tick(this.now));
    const { events, feed } = metering.takeOutputs();
    for (const message of feed) for await (const _step of billing.handle(message));
    this.windowing = this.windowing.with(metering.drain());
    this.monthClose = this.monthClose.with(billing.drain());
    return [...events, ...billing.takeEvents()];
  }

  async view(): Promise<AccountView | undefined> {
    const shard = { windowing: this.windowing, monthClose: this.monthClose };
    return (
      await new Views(
        [shard],
        () => 0,
        () => this.now,
      ).load(shard, [this.name])
    )[0];
  }
}

async function figuresOf(view: AccountView | undefined, until: number) {
  return {
    debt: new Decimal(view?.debt ?? 0),
    balance: new Decimal(view?.summary().balance ?? 0),
    uninvoiced: totalOf((await view?.uninvoiced(until)) ?? []),
  };
}

export interface PreviewOptions {
  /** For an account that the workers have not read yet: its configuration. */
  unread?: ShardConfig | undefined;
  /** Whether the sender will wait for the verdict. */
  waits?: boolean | undefined;
}

/**
 * A sender who waits is refused if anything of the same kind has happened unseen. One who does not would never hear of
 * that, so its acts all count unless one of them makes another impossible.
 */
async function assumptionsOf(view: AccountView | undefined, event: MoneyEvent, waits: boolean): Promise<Assumptions> {
  const { refunded = '0', credited = '0', writtenOff = '0' } = (await view?.givenBack(event)) ?? {};
  switch (event.kind) {
    case 'payment':
      return waits || event.invoice !== undefined ? { writtenOff } : {};
    case 'refund':
      return { refundable: event.amount, ...(waits && { refunded }) };
    case 'credit':
      return waits ? { credited } : {};
    case 'reissue':
      return { credited };
    case 'hold':
    case 'approval':
      return { invoices: view?.summary().invoices ?? 0 };
    default:
      return {};
  }
}

const holdWarnings = (view: AccountView | undefined, { kind }: MoneyEvent) =>
  kind === 'hold' && view?.summary().hold?.since
    ? ['an invoice is held already, so this changes nothing: to hold the one after it, set review.always']
    : [];

function overpaymentWarnings(event: MoneyEvent, invoices: readonly Receivable[]): string[] {
  let named = event.kind === 'payment' && event.invoice !== undefined ? invoices[event.invoice - 1] : undefined;
  while (named?.replacedBy) named = invoices[named.replacedBy - 1];
  if (event.kind !== 'payment' || !named || new Decimal(event.amount).lte(named.remaining)) return [];
  return [
    `invoice ${named.number} has ${named.remaining} left to pay; the rest goes to the oldest that is open, or stays as credit`,
  ];
}

async function previewOn(
  copy: AccountCopy,
  given: MoneyEvent,
  now: number,
  { unread, waits = false }: PreviewOptions,
): Promise<CommandPreview> {
  await copy.step((metering) => unread && Array.from(metering.configure(unread, now)));
  const found = await copy.view();
  const [before, invoices] = [await figuresOf(found, given.time), (await found?.receivables()) ?? []];
  const assumes = { ...(await assumptionsOf(found, given, waits)), ...given.assumes };
  // One that is dated ahead is judged as if its time had come.
  const event = { ...given, assumes, time: given.kind === 'charge' ? given.time : Math.min(given.time, now) };
  let rejection: Rejection | undefined;
  const outputs = await copy.step((metering) =>
    metering.accept({ events: [event], appendTimes: [now], reject: (_, reason) => (rejection = reason) }),
  );
  const view = (await copy.view()) as AccountView;
  const after = await figuresOf(view, given.time);
  const verdict = (await view.verdict(event)) ?? {
    status: 'refused',
    kind: 'invalid',
    reason: rejection?.message ?? 'its id is taken',
  };
  const documents = outputs.filter(
    (output) => output.type === 'invoice.issued' || output.type === 'credit_note.issued',
  );
  const total = documents.find(({ type }) => type === 'invoice.issued')?.data.total;
  const notes = event.kind === 'reissue' ? ((await found?.creditNotes()) ?? []) : [];
  const text = (amount: Decimal) => moneyText(amount, view.terms.digits);
  return {
    verdict,
    effect: {
      currency: view.terms.currency,
      debtBefore: text(before.debt),
      debtAfter: text(after.debt),
      balanceBefore: text(before.balance),
      balanceAfter: text(after.balance),
      nextInvoice: text(after.uninvoiced.minus(before.uninvoiced)),
    },
    documents,
    superseded: notes.filter(({ data }) => 'invoice' in event && data.invoice === event.invoice),
    warnings: [
      ...overpaymentWarnings(event, invoices),
      ...holdWarnings(found, event),
      ...outputs.flatMap((output) => (output.type === 'warning.raised' ? output.data.message : [])),
    ],
    assumes: total === undefined ? assumes : { total, ...assumes },
  };
}

/** The event is judged as an act: with the `assumes` that fit the account now, beside any of its own. */
export async function previewCommand(
  views: Views,
  event: MoneyEvent,
  { unread, waits }: PreviewOptions = {},
): Promise<CommandPreview> {
  const shard = views.shards[views.homeOf(event.account)] as ShardReaders;
  const preview = async (configuration?: ShardConfig) => {
    const now = await views.nowOn(shard);
    return previewOn(new AccountCopy(shard, event.account, now), event, now, { unread: configuration, waits });
  };
  // `read` starts again if a worker moves the account on meanwhile.
  return (await views.read(event.account, () => preview())) ?? preview(unread);
}
