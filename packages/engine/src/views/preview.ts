// What an edit of the configuration would do to bills: the engine runs it on private copies of the accounts.
import type { AccountDocument, Catalog, InvoiceLine, WarningEvent } from '@meterline/contracts';
import { MeteringShard, PREVIEW_VERSION, type ShardUndo } from '@meterline/metering';
import { Decimal, totalOf } from '@meterline/money';
import type { AccountView } from './account-view.ts';
import { Excerpt } from './excerpt.ts';
import { laterFees, type LaterFee } from './later-fees.ts';
import { accountNames, inBatches } from './register.ts';
import { Views, type ShardReaders } from './views.ts';

export interface PreviewedEdit {
  catalog?: Catalog | undefined;
  accounts: readonly (readonly [name: string, config: AccountDocument | null, ...rest: unknown[]])[];
  from?: number | undefined;
  undo?: ShardUndo | undefined;
}

/** How much more is billed, tax included. */
export interface PriceChange {
  currency: string;
  /** For periods that have their invoice. The next invoice carries it as corrections. */
  invoiced: string;
  /** For the rest: the usage so far, and the fees of the open period. */
  open: string;
  total: string;
}

export interface AccountPreview {
  account: string;
  /** One for each currency in which anything changes. */
  changes: PriceChange[];
  later: LaterFee[];
  warnings: WarningEvent['data'][];
}

const ACCOUNTS_PER_COPY = 20;

interface Owed {
  view: AccountView;
  currency: string;
  digits: number;
  invoiced: Decimal;
  open: Decimal;
}

async function owedBy(view: AccountView): Promise<Owed> {
  const lines = await view.uninvoiced();
  const sum = (wanted: (line: InvoiceLine) => unknown) => totalOf(lines.filter(wanted));
  const { currency, digits } = view.terms;
  return {
    view,
    currency,
    digits,
    invoiced: sum((line) => line.correctsPeriod),
    open: sum((line) => !line.correctsPeriod),
  };
}

async function owedIn(shard: ShardReaders, names: string[], now: number): Promise<Map<string, Owed>> {
  const owed = new Map<string, Owed>();
  const views = new Views(
    [shard],
    () => 0,
    () => now,
  );
  for (const view of await views.load(shard, names)) owed.set(view.name, await owedBy(view));
  return owed;
}

function difference(before: Owed | undefined, after: Owed | undefined): PriceChange[] {
  const sides = before?.currency === after?.currency ? [after] : [before, after];
  return sides.flatMap((side) => {
    if (!side) return [];
    const { currency, digits } = side;
    const part = (owed: Owed | undefined, key: 'invoiced' | 'open') =>
      new Decimal(owed?.currency === currency ? owed[key] : 0);
    const [invoiced, open] = [
      part(after, 'invoiced').minus(part(before, 'invoiced')),
      part(after, 'open').minus(part(before, 'open')),
    ];
    if (invoiced.isZero() && open.isZero()) return [];
    return [
      {
        currency,
        invoiced: invoiced.toFixed(digits),
        open: open.toFixed(digits),
        total: invoiced.plus(open).toFixed(digits),
      },
    ];
  });
}

async function previewBatch(shard: ShardReaders, names: string[], edit: PreviewedEdit, now: number) {
  const [windowing, monthClose] = [new Excerpt(shard.windowing, names), new Excerpt(shard.monthClose, names)];
  const metering = await MeteringShard.open(windowing, { withRecords: false });
  const accounts = edit.accounts.map(([name, config]): [string, AccountDocument | null] => [name, config]);
  for (const _step of metering.configure(
    { ...edit, accounts, version: PREVIEW_VERSION, partial: true, undoable: true },
    now,
  ));
  const { events } = metering.takeOutputs();
  const before = await owedIn({ windowing, monthClose }, names, now);
  const after = await owedIn({ windowing: windowing.with(metering.drain()), monthClose }, names, now);
  return names.map((account): AccountPreview => ({
    account,
    changes: difference(before.get(account), after.get(account)),
    later: laterFees(before.get(account)?.view, after.get(account)?.view),
    warnings: events.flatMap((event) =>
      event.type === 'warning.raised' && event.subject === account ? [event.data] : [],
    ),
  }));
}

/** Each account that the edit may concern, with how many there are. A new catalog concerns all. Nothing is written. */
export async function previewEdit(views: Views, edit: PreviewedEdit) {
  const written = new Map(edit.accounts.map((entry) => [entry[0], entry]));
  const names = [...new Set([...written.keys(), ...(edit.catalog ? await accountNames(views) : [])])];
  const histories = new Map(edit.undo?.accounts.map((entry) => [entry[0], entry]));
  const now = views.wallClock();
  async function* previews(): AsyncGenerator<AccountPreview> {
    for await (const { shard, batch } of inBatches(views, names, ACCOUNTS_PER_COPY)) {
      const accounts = batch.map((name) => written.get(name)).filter((entry) => entry !== undefined);
      const redone = batch.map((name) => histories.get(name)).filter((entry) => entry !== undefined);
      const undo = edit.undo && { ...edit.undo, accounts: redone };
      yield* await previewBatch(shard, batch, { catalog: edit.catalog, from: edit.from, accounts, undo }, now);
    }
  }
  return { count: names.length, previews: previews() };
}
