import { compareText } from '@meterline/contracts';
import type { AccountSummary } from '@meterline/contracts/responses';
import { accountNames, readStatuses } from '@meterline/engine';
import type { Backend } from '../backends/backend.ts';

type Status = AccountSummary['status'];

interface Entry {
  name: string;
  lowerCase: string;
  status: Status;
}

export interface AccountQuery {
  search?: string | undefined;
  status?: Status | undefined;
  /** The last name of the page before. */
  after: string;
  limit: number;
}

const noCounts = () => ({ good: 0, grace: 0, frozen: 0, released: 0 });

/** Up to this many new names are inserted one by one. With more, the whole list is sorted again. */
const FEW_NAMES = 100;

/** Filters, counts and pages in one pass. The entries must be sorted by name. */
export function pageOf(entries: Iterable<Entry>, { search, status, after, limit }: AccountQuery) {
  const part = search?.toLowerCase();
  const page = {
    names: [] as string[],
    total: 0,
    counts: noCounts(),
    hasMore: false,
  };
  for (const entry of entries) {
    if (part && !entry.lowerCase.includes(part)) continue;
    page.counts[entry.status]++;
    if (status && entry.status !== status) continue;
    page.total++;
    if (page.hasMore || compareText(entry.name, after) <= 0) continue;
    if (page.names.length === limit) page.hasMore = true;
    else page.names.push(entry.name);
  }
  return page;
}

export const entryOf = (name: string, status: Status): Entry => ({ name, lowerCase: name.toLowerCase(), status });

/** Every account's name and status, in order, but for discarded ones. It reads all of them once, and after that only those that change. */
export class AccountIndex {
  private entries: Entry[] = [];
  private readonly byName = new Map<string, Entry>();
  private readonly counts = noCounts();
  private changed: (() => Promise<string[]>) | undefined;
  private unread = new Set<string>();
  private running: Promise<void> = Promise.resolve();
  private next: Promise<void> | undefined;

  constructor(private readonly backend: Backend) {}

  async page(query: AccountQuery) {
    await this.refresh();
    const { entries, counts } = this;
    const { search, status, after, limit } = query;
    if (search) return pageOf(entries, query);
    const names: string[] = [];
    for (let index = this.indexAfter(after); index < entries.length && names.length <= limit; index++) {
      const entry = entries[index] as Entry;
      if (entry.status === (status ?? entry.status)) names.push(entry.name);
    }
    const total = status ? counts[status] : entries.length;
    return { names: names.slice(0, limit), total, counts: { ...counts }, hasMore: names.length > limit };
  }

  /** Resolves once the index has all that the workers had stored before the call. Concurrent calls share one update. */
  refresh(): Promise<void> {
    const start = () => {
      this.next = undefined;
      return (this.running = this.update());
    };
    return (this.next ??= this.running.then(start, start));
  }

  private async update(): Promise<void> {
    const { views } = this.backend;
    if (!this.changed) {
      const changed = await this.backend.watchAccounts();
      this.unread = new Set(await accountNames(views));
      this.changed = changed;
    }
    for (const name of await this.changed()) this.unread.add(name);
    this.setStatuses(await readStatuses(views, this.unread));
    this.unread = new Set();
  }

  private setStatuses(statuses: ReadonlyMap<string, Status | 'discarded'>): void {
    const { counts } = this;
    const added: Entry[] = [];
    for (const [name, status] of statuses) {
      let entry = this.byName.get(name);
      if (entry) counts[entry.status]--;
      if (status === 'discarded') {
        this.byName.delete(name);
        continue;
      }
      if (!entry) {
        added.push((entry = entryOf(name, status)));
        this.byName.set(name, entry);
      }
      counts[(entry.status = status)]++;
    }
    if (this.byName.size < this.entries.length + added.length)
      this.entries = this.entries.filter(({ name }) => this.byName.has(name));
    const { entries } = this;
    const areFew = added.length <= FEW_NAMES;
    for (const entry of added) entries.splice(areFew ? this.indexAfter(entry.name) : entries.length, 0, entry);
    if (!areFew) entries.sort((a, b) => compareText(a.name, b.name));
  }

  private indexAfter(name: string): number {
    let low = 0;
    for (let high = this.entries.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (compareText((this.entries[middle] as Entry).name, name) > 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
