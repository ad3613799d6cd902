import type { Config, OutputEvent, SettledEvent } from '@meterline/contracts';
import type { Pipeline } from '@meterline/engine';
import { Problem } from '../problem.ts';
import type { Backend, Notice, NoticeType } from './backend.ts';
import { abridged } from './recent.ts';

const NOTICES_KEPT = 10_000;
const RECORDS_KEPT = 500_000;

/** Collects the events of a run over files, to serve them beside its accounts. */
export class FileResults {
  private readonly notices: Record<NoticeType, OutputEvent[]> = { 'event.rejected': [], 'warning.raised': [] };
  private settled: SettledEvent[] | undefined = [];
  private records = 0;

  add(event: OutputEvent): void {
    if (event.type === 'period.settled') {
      this.records += event.data.records.length + 1;
      if (this.records > RECORDS_KEPT) this.settled = undefined;
      this.settled?.push(event);
    } else if (event.type === 'event.rejected' || event.type === 'warning.raised') {
      const kept = this.notices[event.type];
      if (kept.push(abridged(event)) > 2 * NOTICES_KEPT) kept.splice(0, NOTICES_KEPT);
    }
  }

  backend(config: Config, pipeline: Pipeline): Backend {
    const { notices, settled } = this;
    return {
      mode: 'files',
      views: pipeline.views(),
      config: async () => ({ version: 1, config }),
      recent: async <Type extends NoticeType>(type: Type, account?: string) =>
        notices[type].filter(({ subject }) => subject === (account ?? subject)).reverse() as Notice<Type>[],
      settled(account) {
        if (settled) return settled.filter(({ subject }) => subject === account);
        throw new Problem(409, `revisions are kept for runs of up to ${RECORDS_KEPT} records: use "meterline explain"`);
      },
      problems: async () => [],
    };
  }
}
