import type { Config, OutputEvent, SettledEvent } from '@meterline/contracts';
import { EditHistory } from '@meterline/deployment';
import type { Pipeline } from '@meterline/engine';
import { Problem } from '../problem.ts';
import type { Backend, Notice, NoticeType } from './backend.ts';
import { abridged } from './recent.ts';

const NOTICES_KEPT = 10_000;
const RECORDS_KEPT = 500_000;

/** The file that was billed, as a log with one version. */
function onlyVersion({ accounts = {}, ...catalog }: Config): Backend['config'] {
  const version = 1;
  const records = new Map(
    Object.entries(accounts).map(([name, config]) => [name, { version, source: 'document' as const, config }]),
  );
  const note = { version, previous: 0, at: new Date().toISOString(), by: null, changes: [], changeCount: 0 };
  const snapshot = {
    version,
    catalogVersion: version,
    catalog,
    account: async (name: string) => records.get(name),
    accounts: async () => records,
    history: () => EditHistory.of([]),
    mayHaveDates: false,
  };
  return {
    read: async (query) => query(snapshot),
    history: async (_limit, start = version) => (start === version ? [note] : []),
    notes: async () => [],
    at: async (wanted) => (wanted === version ? { catalog, records } : undefined),
  };
}

/** Collects the events of a run over files, to serve them beside its accounts. */
export class FileResults {
  private readonly notices: Record<NoticeType, OutputEvent[]> = {
    'event.rejected': [],
    'warning.raised': [],
    'alert.changed': [],
  };
  private settled: SettledEvent[] | undefined = [];
  private records = 0;

  add(event: OutputEvent): void {
    if (event.type === 'period.settled') {
      this.records += event.data.records.length + 1;
      if (this.records > RECORDS_KEPT) this.settled = undefined;
      this.settled?.push(event);
    } else if (event.type === 'event.rejected' || event.type === 'warning.raised' || event.type === 'alert.changed') {
      const kept = this.notices[event.type];
      if (kept.push(abridged(event)) > 2 * NOTICES_KEPT) kept.splice(0, NOTICES_KEPT);
    }
  }

  backend(config: Config, pipeline: Pipeline): Backend {
    const { notices, settled } = this;
    return {
      mode: 'files',
      views: pipeline.views(),
      config: onlyVersion(config),
      now: async () => pipeline.clock,
      watchAccounts: async () => async () => [],
      followNotices(type) {
        const unread = [...notices[type]];
        return () => unread.splice(0);
      },
      recent: async <Type extends NoticeType>(type: Type, account?: string) =>
        notices[type].filter(({ subject }) => subject === (account ?? subject)).reverse() as Notice<Type>[],
      settled(account) {
        if (settled) return settled.filter(({ subject }) => subject === account);
        throw new Problem(409, `revisions are kept for runs of up to ${RECORDS_KEPT} records: use "meterline explain"`);
      },
      isReplaying: async () => false,
      problems: async () => [],
    };
  }
}
