// Reads each account's books from the engine, and puts them and the model's in one shape.
import type { OutputEvent } from '@meterline/contracts';
import { Views, type AccountView } from '@meterline/engine';
import { seconds } from '../model/clock.ts';
import { DEFERRED, isShared } from '../model/journal.ts';
import { money } from '../model/prices.ts';
import { most, q, total, ZERO, type Q } from '../model/rational.ts';
import type { Scenario } from '../model/scenario.ts';
import { storyOf, type Comparison } from './agreement.ts';
import type { Deployment } from './books-scenarios.ts';
import { dataOf, sums } from './figures.ts';
import { logOfAll, run, type Fate } from './log.ts';

async function read(view: AccountView) {
  const [entries, receivables, problems] = [await view.journal(), await view.receivables(), await view.checkJournal()];
  const refused = (await view.moneyEvents()).flatMap(({ id, verdict }) => (verdict?.status === 'refused' ? id : []));
  return { entries, receivables, problems, refused, debt: view.debt, summary: view.summary() };
}

export type Books = Awaited<ReturnType<typeof read>> & { outputs: OutputEvent[] };

/** Runs all accounts through one shard. */
export async function booksOf(deployment: Deployment, fate?: () => Fate, issued?: readonly OutputEvent[]) {
  const { events, stores } = await run(logOfAll(deployment), fate, issued);
  const views = new Views([stores], () => 0);
  const books: Record<string, Books> = {};
  for (const name of Object.keys(deployment)) {
    const stored = (await views.read(name, read)) as Omit<Books, 'outputs'>;
    books[name] = { ...stored, outputs: events.filter(({ subject }) => subject === name) };
  }
  return books;
}

/** Each invoice's status and amounts, the events that were refused, and when drafts were held. */
export function compareReceivables(scenario: Scenario, { receivables, refused, outputs }: Books): Comparison {
  const story = storyOf(scenario);
  const row = (status: string, figures: Q[]) => `${status}: ${figures.map((figure) => figure.text()).join(', ')}`;
  const holds = outputs.filter((one) => one.type === 'warning.raised' && one.data.code === 'invoice_held');
  const actual = {
    invoices: receivables.map(({ status, paid, credited, writtenOff, remaining }) =>
      row(status, [paid, credited, writtenOff, remaining].map(q)),
    ),
    refused: refused.toSorted(),
    holds: holds.map(({ time }) => seconds(time)),
  };
  const invoices = story.invoices.map((invoice) => {
    const { status, paid, remaining } = story.statusOf(invoice);
    return row(status, [paid, invoice.credited, invoice.writtenOff.total, remaining]);
  });
  return { actual, expected: { invoices, refused: story.refused.toSorted(), holds: story.holds } };
}

export const postingsOf = ({ entries }: Books) =>
  entries.flatMap(({ date, postings }) => postings.map(({ ledger, amount }) => ({ date, ledger, amount: q(amount) })));

/**
 * Every ledger's balance at the end of every day. The contract does not say how shares of revenue are rounded, so each
 * ledger of revenue, and deferred revenue, may be off by a minor unit for each share. Their sum, like the rest, is exact.
 */
export function compareLedgers(scenario: Scenario, books: Books): Comparison {
  const { postings: modelled, roundings } = storyOf(scenario).journal;
  const differences = [...postingsOf(books), ...modelled.map((one) => ({ ...one, amount: one.amount.negated() }))];
  const unit = [q('0.001'), q('0.01'), q(1)].find((one) => money(scenario, one).n) ?? ZERO;
  const allowed = unit.times(q(roundings));
  const balances = new Map<string, Q>();
  const wrong = [...new Set(differences.map(({ date }) => date))].sort().flatMap((day) => {
    for (const { date, ledger, amount } of differences)
      if (date === day) balances.set(ledger, amount.plus(balances.get(ledger) ?? ZERO));
    const shares = total([...balances].flatMap(([ledger, amount]) => (isShared(ledger) ? amount : [])));
    const off = [...balances].filter(([ledger, by]) => most(by, by.negated()).above(isShared(ledger) ? allowed : ZERO));
    const found = sums([...off, [`revenue and ${DEFERRED}`, shares]]);
    return Object.keys(found).length ? { day, engineLessModel: found } : [];
  });
  return { actual: wrong, expected: [] };
}

/** What each kind of act did, so that a test can see that its scenarios had them all. */
export function happenings({ outputs, entries }: Books): string[] {
  const invoices = dataOf(outputs, 'invoice.issued');
  return [
    ...entries.map(({ kind }) => kind),
    ...dataOf(outputs, 'warning.raised').map(({ code }) => code),
    ...dataOf(outputs, 'arrears.changed').map(({ status }) => status),
    ...invoices.flatMap(({ replaces }) => (replaces ? 'reissue' : [])),
  ];
}
