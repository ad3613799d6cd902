import { compareText } from '@meterline/contracts';
import { accountNames, readStatuses, type AccountSummary } from '@meterline/engine';
import type { Backend } from '../backends/backend.ts';

type Status = AccountSummary['status'];

interface Entry {
  name: string;
  lowerCase: string;
  status: Status;
}

export interface RollQuery {
  search?: string | undefined;
  status?: Status | undefined;
  /** The last name of the page before. */
  after: string;
  limit: number;
}

/** One pass over names in order. */
export function pageOf(entries: Iterable<Entry>, { search, status, after, limit }: RollQuery) {
  const part = search?.toLowerCase();
  const page = {
    names: [] as string[],
    total: 0,
    counts: { good: 0, grace: 0, frozen: 0, released: 0 },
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

/** Every account's name and status, in order. It reads all of them once, and after that only those that change. */
export class Roll {
  private readonly entries: Entry[] = [];
  private readonly byName = new Map<string, Entry>();
  private changed: (() => Promise<string[]>) | undefined;
  private unread = new Set<string>();
  private running: Promise<void> = Promise.resolve();
  private next: Promise<void> | undefined;

  constructor(private readonly backend: Backend) {}

  async page(query: RollQuery) {
    await this.refresh();
    return pageOf(this.entries, query);
  }

  /** Resolves once all that the workers had stored at the call is taken in. Callers share one round. */
  refresh(): Promise<void> {
    const start = () => {
      this.next = undefined;
      return (this.running = this.round());
    };
    return (this.next ??= this.running.then(start, start));
  }

  private async round(): Promise<void> {
    const { views } = this.backend;
    if (!this.changed) {
      const changed = await this.backend.watchAccounts();
      this.unread = new Set(await accountNames(views));
      this.changed = changed;
    }
    for (const name of await this.changed()) this.unread.add(name);
    this.take(await readStatuses(views, this.unread));
    this.unread = new Set();
  }

  private take(statuses: ReadonlyMap<string, Status>): void {
    const known = this.entries.length;
    for (const [name, status] of statuses) {
      const entry = this.byName.get(name) ?? entryOf(name, status);
      if (this.byName.size < this.byName.set(name, entry).size) this.entries.push(entry);
      entry.status = status;
    }
    // All but the new ones are in order, which makes this one pass.
    if (this.entries.length > known) this.entries.sort((a, b) => compareText(a.name, b.name));
  }
}
