import type { OutputEvent, RejectionEvent, WarningEvent } from '@meterline/contracts';
import type { ProblemGroup } from '@meterline/contracts/responses';
import type { Backend } from '../backends/backend.ts';
import { cached } from '../cached.ts';
import { REMEDIES } from './remedies.ts';

type Notice = RejectionEvent | WarningEvent;

interface Group {
  count: number;
  /** How many each account has. */
  accounts: Map<string, number>;
  firstAt: string;
  latest: Notice;
  sku: string | null;
}

/** Past this many causes, new ones are told apart by their code alone. */
const MOST_CAUSES = 200;
const MOST_ACCOUNTS = 100_000;
const ACCOUNTS_NAMED = 10;
/** How many ids to remember for spotting a redelivery, which comes soon after the original. */
const IDS_KEPT = 20_000;

/** A warning's SKU, or a rejection's reason without the quoted values and numbers that differ from event to event. */
const causeOf = (notice: Notice) =>
  notice.type === 'warning.raised'
    ? notice.data.sku
    : notice.data.reason.replace(/"(?:[^"\\]|\\.)*"|\d[\d.:TZ+-]*/g, '');

/** Rejections and warnings, counted by their cause. */
export class ProblemCounts {
  private readonly groups = new Map<string, Group>();
  private ids = [new Set<string>(), new Set<string>()];
  private readonly refresh: () => Promise<void>;

  constructor(backend: Backend) {
    const sources = [backend.followNotices('event.rejected'), backend.followNotices('warning.raised')];
    this.refresh = cached(async () => {
      for (const readOn of sources) for await (const event of readOn()) this.add(event);
    });
  }

  /** The most frequent first. */
  async list(account?: string): Promise<ProblemGroup[]> {
    await this.refresh();
    const groups = [...this.groups.values()].map(({ count, accounts, firstAt, latest, sku }): ProblemGroup => {
      const names = account === undefined ? accounts.keys() : [account].values();
      return {
        type: latest.type,
        code: latest.data.code,
        sku,
        count: account === undefined ? count : (accounts.get(account) ?? 0),
        accountCount: account === undefined ? accounts.size : 1,
        accounts: Array.from({ length: ACCOUNTS_NAMED }, () => names.next().value).filter((name) => name !== undefined),
        firstAt,
        lastAt: latest.time,
        example: latest.type === 'warning.raised' ? latest.data.message : latest.data.reason,
        remedy: REMEDIES[latest.data.code],
      };
    });
    return groups.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
  }

  /** Returns a function that gives the codes of an account's problems, leaving out causes last seen before `since`. */
  async codesByAccount(): Promise<(account: string, since: string) => string[]> {
    await this.refresh();
    const groups = [...this.groups.values()];
    return (account, since) => [
      ...new Set(
        groups
          .filter(({ accounts, latest }) => accounts.has(account) && Date.parse(latest.time) >= Date.parse(since))
          .map(({ latest }) => latest.data.code),
      ),
    ];
  }

  private add(event: OutputEvent): void {
    if ((event.type !== 'event.rejected' && event.type !== 'warning.raised') || this.isRepeat(event.id)) return;
    const [code, exact] = [event.data.code, JSON.stringify([event.data.code, causeOf(event)])];
    const key = this.groups.has(exact) || this.groups.size < MOST_CAUSES ? exact : code;
    const sku = (key === exact && event.type === 'warning.raised' && event.data.sku) || null;
    const group = this.groups.get(key) ?? {
      count: 0,
      accounts: new Map<string, number>(),
      firstAt: event.time,
      latest: event,
      sku,
    };
    this.groups.set(key, group);
    group.count++;
    if (Date.parse(event.time) >= Date.parse(group.latest.time)) group.latest = event;
    if (Date.parse(event.time) < Date.parse(group.firstAt)) group.firstAt = event.time;
    const count = group.accounts.get(event.subject) ?? 0;
    if (event.subject && (count > 0 || group.accounts.size < MOST_ACCOUNTS))
      group.accounts.set(event.subject, count + 1);
  }

  private isRepeat(id: string): boolean {
    const [recent = new Set<string>()] = this.ids;
    if (this.ids.some((ids) => ids.has(id))) return true;
    if (recent.add(id).size >= IDS_KEPT) this.ids = [new Set(), recent];
    return false;
  }
}
