import { compareText } from '@meterline/contracts';
import { readStatuses, type AccountSummary } from '@meterline/engine';
import type { Backend } from '../backends/backend.ts';
import { Follower } from './follower.ts';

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
  const page = { names: [] as string[], total: 0, counts: { good: 0, grace: 0, frozen: 0, released: 0 }, hasMore: false };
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

/** Every account's name and status, in order, so that a page reads only its own accounts. */
export class Roll {
  readonly follower: Follower;
  private readonly entries: Entry[] = [];
  private readonly byName = new Map<string, Entry>();

  constructor(backend: Backend) {
    this.follower = new Follower(backend, async (names) => this.take(await readStatuses(backend.views, names)));
  }

  async page(query: RollQuery) {
    await this.follower.refresh();
    return pageOf(this.entries, query);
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
