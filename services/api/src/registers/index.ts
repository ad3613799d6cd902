// What one API process keeps in memory to answer for all accounts at once. All of it is read back from Redis and Kafka.
import type { Log } from '@meterline/runtime';
import type { Backend } from '../backends/backend.ts';
import { cached, cachedBy } from '../cached.ts';
import { repeat } from '../repeat.ts';
import { Documents } from './documents.ts';
import { largestAccounts } from './largest.ts';
import { Problems } from './problems.ts';
import { Roll } from './roll.ts';
import { Survey } from './survey.ts';
import { unpricedSkus } from './unpriced.ts';

const FOLLOW_EVERY_MS = 10_000;
const RANKINGS_KEPT = 24;

export type Registers = ReturnType<typeof openRegisters>;

export function openRegisters(backend: Backend, log: Log) {
  const roll = new Roll(backend);
  const stop = repeat(FOLLOW_EVERY_MS, () => roll.refresh(), log);
  const documents = new Documents(backend);
  const survey = new Survey(backend);
  return {
    roll,
    survey,
    documents,
    largest: cachedBy(
      (asked: { period: string; limit: number }) => largestAccounts(documents, asked.period, asked.limit),
      RANKINGS_KEPT,
    ),
    problems: new Problems(backend),
    unpriced: cached(() => unpricedSkus(backend.views)),
    close() {
      stop();
      survey.close();
    },
  };
}
