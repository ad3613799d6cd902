// What one API process keeps in memory to answer for all accounts at once. All of it is read back from Redis and Kafka.
import type { Log } from '@meterline/runtime';
import type { Backend } from '../backends/backend.ts';
import { cached, cachedBy } from '../cached.ts';
import { repeat } from '../repeat.ts';
import { DocumentList } from './document-list.ts';
import { largestAccounts } from './largest.ts';
import { ProblemCounts } from './problems.ts';
import { AccountIndex } from './account-index.ts';
import { DraftScan } from './draft-scan.ts';
import { unpricedSkus } from './unpriced.ts';

const FOLLOW_EVERY_MS = 10_000;
const RANKINGS_KEPT = 24;

export type Caches = ReturnType<typeof openCaches>;

export function openCaches(backend: Backend, log: Log) {
  const accounts = new AccountIndex(backend);
  const stop = repeat(FOLLOW_EVERY_MS, () => accounts.refresh(), log);
  const documents = new DocumentList(backend);
  const drafts = new DraftScan(backend);
  return {
    accounts,
    drafts,
    documents,
    largest: cachedBy(
      (asked: { period: string; limit: number }) => largestAccounts(documents, asked.period, asked.limit),
      RANKINGS_KEPT,
    ),
    problems: new ProblemCounts(backend),
    unpriced: cached(() => unpricedSkus(backend.views)),
    close() {
      stop();
      drafts.close();
    },
  };
}
