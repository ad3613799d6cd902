import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DAY } from '../model/clock.ts';
import { q, total } from '../model/rational.ts';
import { compareArrears, compareBalances, compareInvoices } from './agreement.ts';
import { booksOf, compareLedgers, compareReceivables, happenings, postingsOf } from './books-agreement.ts';
import { QUIET_FROM, changed, deployments, modelledDeployments, punctual } from './books-scenarios.ts';
import { UNHURRIED, check } from './check.ts';
import { chargedByPeriod, sums } from './figures.ts';
import { cycle, fates } from './log.ts';
import { scenarios, without } from './scenarios.ts';

const ofOutputs = (compare) => (scenario, books) => compare(scenario, books.outputs);
const BOOKS = [ofOutputs(compareInvoices), compareReceivables, compareLedgers];

function expectSound({ entries, problems }) {
  expect(problems).toEqual([]);
  expect(entries.filter(({ postings }) => total(postings.map(({ amount }) => q(amount))).n)).toEqual([]);
}

function agreesOn(comparisons, seen = new Set()) {
  return async (deployment) => {
    for (const [name, books] of Object.entries(await booksOf(deployment))) {
      expectSound(books);
      for (const compare of comparisons) {
        const { actual, expected } = await compare(deployment[name], books);
        expect(actual, name).toEqual(expected);
      }
      for (const happening of happenings(books)) seen.add(happening);
    }
  };
}

describe("the engine agrees with the model's books", () => {
  test('on documents, what is left to pay, and every ledger by day', UNHURRIED, async () => {
    const seen = new Set();
    await check(modelledDeployments, 25, agreesOn(BOOKS, seen));
    expect([...seen]).toEqual(
      expect.arrayContaining(['reissue', 'write_off_reversed', 'earned', 'refund', 'invoice_held', 'credited_twice']),
    );
  });

  test('on those of every kind of price and subscription', UNHURRIED, () =>
    check(
      scenarios.map((acme) => ({ acme })),
      10,
      agreesOn(BOOKS),
    ),
  );

  test('on arrears, through holds, reissues and corrections on their way', UNHURRIED, () =>
    check(
      modelledDeployments.map((all) => changed(all, punctual)),
      12,
      agreesOn([ofOutputs(compareArrears)]),
    ),
  );

  test('on the balance, however an account pays', UNHURRIED, () =>
    check(
      modelledDeployments.map(({ acme }) => ({ acme })),
      6,
      agreesOn([compareBalances]),
    ),
  );
});

/** With more acts, a minute apart, from a day of the quiet time on. */
const followedBy = (scenario, day, acts) => ({
  ...scenario,
  events: [
    ...scenario.events,
    ...acts.map((act, index) => {
      const time = QUIET_FROM + day * DAY + 60 * index;
      return { id: `day ${day}, ${index}`, time, arrival: time, ...act };
    }),
  ],
});

const unreviewed = (scenario) => ({
  ...without(scenario, 'hold', 'approval'),
  account: { ...scenario.account, review: undefined },
});
const approvals = Array(8).fill({ kind: 'approval' });
const ledgersOf = (books) => sums(postingsOf(books).map(({ ledger, amount }) => [ledger, amount]));
const standingOf = ({ receivables }) => receivables.filter(({ replacedBy }) => !replacedBy);

/** Runs a deployment, and then again with an act for each of the invoices that `pick` takes from its books. */
async function actingOn(deployment, pick, act) {
  const before = await booksOf(changed(deployment, (scenario) => ({ ...scenario, until: QUIET_FROM })));
  const all = Object.entries(deployment).map(([name, scenario]) => {
    const acts = pick(before[name]).map(({ number }) => ({ ...act, invoice: number, reason: 'Checked' }));
    return [name, { ...followedBy(scenario, 0, acts), until: QUIET_FROM + 3600 }];
  });
  return Object.fromEntries(all);
}

test('once every invoice is reissued, debt and tax are as if nothing had been credited or written off', UNHURRIED, () =>
  check(fc.tuple(deployments, fc.boolean()), 15, async ([drawn, isNewestFirst]) => {
    const deployment = changed(drawn, unreviewed);
    const inOrder = (books) => (isNewestFirst ? standingOf(books).reverse() : standingOf(books));
    const reissued = await actingOn(deployment, inOrder, { kind: 'reissue' });
    const actual = await booksOf(changed(reissued, (scenario) => ({ ...scenario, until: drawn.acme.until })));
    const expected = await booksOf(changed(deployment, (scenario) => without(scenario, 'credit', 'reissue')));
    const figures = (books) => ({ debt: books.debt, tax: ledgersOf(books)['liabilities:tax:sales'] });
    for (const name of Object.keys(deployment)) {
      expectSound(actual[name]);
      expect(figures(actual[name]), name).toEqual(figures(expected[name]));
    }
  }),
);

test('an invoice that was voided has nothing more to credit', UNHURRIED, () =>
  check(deployments, 8, async (deployment) => {
    const twice = (books) => standingOf(books).flatMap((invoice) => [invoice, invoice]);
    const voided = await actingOn(deployment, twice, { kind: 'credit' });
    for (const [name, books] of Object.entries(await booksOf(voided))) {
      const seconds = voided[name].events.filter(({ id }) => /^day 0, \d*[13579]$/.test(id)).map(({ id }) => id);
      expect(books.refused, name).toEqual(expect.arrayContaining(seconds));
      expectSound(books);
    }
  }),
);

test('whatever is left to pay can be written off', UNHURRIED, () =>
  check(deployments, 8, async (deployment) => {
    const newestFirst = ({ receivables }) => receivables.toReversed();
    const writtenOff = await actingOn(deployment, newestFirst, { kind: 'credit', writeOff: true });
    for (const [name, { receivables }] of Object.entries(await booksOf(writtenOff)))
      expect(
        receivables.filter(({ remaining }) => q(remaining).n),
        name,
      ).toEqual([]);
  }),
);

test("holding and approving changes no period's final cost", UNHURRIED, () =>
  check(deployments, 8, async (drawn) => {
    // An added charge goes on the first invoice still to come, which a hold does change.
    const deployment = changed(drawn, (scenario) => without(scenario, 'credit', 'reissue', 'charge'));
    const held = await booksOf(changed(deployment, (scenario) => followedBy(scenario, 67, approvals)));
    const free = await booksOf(changed(deployment, unreviewed));
    const figures = ({ outputs, debt }) => ({ periods: chargedByPeriod(outputs), debt });
    for (const name of Object.keys(deployment)) expect(figures(held[name]), name).toEqual(figures(free[name]));
  }),
);

test('commits, crashes and a rebuild that finds the documents stored change no document and no entry', UNHURRIED, () =>
  check(fc.tuple(deployments, fates), 10, async ([deployment, drawn]) => {
    const calm = await booksOf(deployment);
    expect(await booksOf(deployment, cycle(drawn))).toEqual(calm);
    const issued = Object.values(calm).flatMap(({ outputs }) => outputs);
    for (const [name, rebuilt] of Object.entries(await booksOf(deployment, cycle(drawn), issued))) {
      const isDocument = ({ type }) => type === 'invoice.issued' || type === 'credit_note.issued';
      expectSound(rebuilt);
      expect(rebuilt, name).toEqual({ ...calm[name], outputs: calm[name].outputs.filter((one) => !isDocument(one)) });
    }
  }),
);
