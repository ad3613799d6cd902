// What an edit of the configuration would do to bills: the engine runs it on private copies of the accounts.
import { LEDGERS } from '../billing/index.ts';
import type { AccountDocument, Catalog, InvoiceLine, WarningEvent } from '@meterline/contracts';
import { HEADS, MeteringShard, PREVIEW_VERSION, SHARD, type ShardUndo } from '@meterline/metering';
import { Decimal, totalOf } from '@meterline/money';
import { accountKey, type Reader, type Write } from '@meterline/state';
import type { AccountView } from './account-view.ts';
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
/** The keys with a field for each account, and the others that an account's bill needs. */
const ROSTERS = [HEADS, LEDGERS, 'profiles'];
const SHARED = [SHARD[0], 'catalogs'];

/** A shard with only some accounts. Each value is read once, so that a worker's commits do not show as a difference. */
class Excerpt implements Reader {
  private readonly suffixes: string[];

  constructor(
    private readonly source: Reader,
    private readonly names: readonly string[],
    private readonly keys = new Map<string, Map<string, string | null>>(),
  ) {
    this.suffixes = names.map((name) => accountKey('', name));
  }

  async get(key: string, fields: readonly string[]): Promise<(string | null)[]> {
    const held = this.fieldsOf(key);
    const missing = this.has(key) ? fields.filter((field) => !held.has(field)) : [];
    const found = missing.length ? await this.source.get(key, missing) : [];
    for (const [index, field] of missing.entries()) if (!held.has(field)) held.set(field, found[index] ?? null);
    return fields.map((field) => held.get(field) ?? null);
  }

  async all(key: string): Promise<[string, string][]> {
    const held = this.fieldsOf(key);
    if (ROSTERS.includes(key)) await this.get(key, this.names);
    else if (this.has(key))
      for (const [field, value] of await this.source.all(key)) if (!held.has(field)) held.set(field, value);
    return [...held].filter((entry): entry is [string, string] => entry[1] !== null);
  }

  scan(key: string): Promise<[string, string][]> {
    return this.all(key);
  }

  with(writes: readonly Write[]): Excerpt {
    const copy = new Excerpt(this, this.names);
    for (const { key, field, value } of writes) copy.fieldsOf(key).set(field, value);
    return copy;
  }

  private has(key: string): boolean {
    return ROSTERS.includes(key) || SHARED.includes(key) || this.suffixes.some((suffix) => key.endsWith(suffix));
  }

  private fieldsOf(key: string): Map<string, string | null> {
    let fields = this.keys.get(key);
    if (!fields) this.keys.set(key, (fields = new Map()));
    return fields;
  }
}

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
