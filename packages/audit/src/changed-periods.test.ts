import { expect, test } from 'vitest';
import { ChangedPeriods } from './changed-periods.ts';

const JANUARY = { periodStart: '2026-01-01T00:00:00Z', periodEnd: '2026-02-01T00:00:00Z' };
const january = (more) => ({
  ...JANUARY,
  currency: 'USD',
  reference: 'INV-1',
  invoiced: '10.00',
  waived: '0.00',
  ...more,
});

/** Stands for the engine. `close` and `reissue` say what its books hold afterwards. */
function replay(withFacts = ['acme']) {
  const books = { closedThrough: 0, periods: [], lines: [] };
  const shard = {
    accountNames: ['acme'],
    stateOf: () => books,
    lastInvoice: async () => books,
    invoicedPeriods: async (_, { rates }) =>
      books.periods.map(({ pending = '0.00', ...period }) => (rates ? { ...period, pending } : period)),
  };
  const changes = new ChangedPeriods(shard, new Set(withFacts));
  const close = (periods, lines = []) =>
    changes.around({ type: 'close', account: 'acme' }, async () => {
      Object.assign(books, { closedThrough: books.closedThrough + 1, periods, lines });
    });
  const reissue = (periods) =>
    changes.around({ type: 'money', account: 'acme', event: { kind: 'reissue' } }, async () => {
      books.periods = periods;
    });
  const listed = async () =>
    (await changes.finish()).map(({ cause, corrected, isFinal }) => `${cause} ${corrected}${isFinal ? ' final' : ''}`);
  return { books, close, reissue, listed };
}

test('a waived difference is listed, and stays so as final once the books have forgotten the period', async () => {
  const { close, listed } = replay();
  await close([january({ waived: '-4.00' })]);
  expect(await listed()).toEqual(['rules 6.00']);
  await close([]);
  expect(await listed()).toEqual(['rules 6.00 final']);
});

test('one that the replay starts out with is listed too', async () => {
  const { books, listed } = replay([]);
  Object.assign(books, { closedThrough: 1, periods: [january({ waived: '2.50' })] });
  expect(await listed()).toEqual(['rules 12.50']);
});

test.each([{ waived: '-4.00' }, { pending: '-4.00' }])(
  'a reissue ends %o, also if the next close makes it final',
  async (more) => {
    const { close, reissue, listed } = replay();
    await close([january(more)]);
    await reissue([january({ reference: 'INV-2', invoiced: '6.00' })]);
    await close([]);
    expect(await listed()).toEqual([]);
  },
);

test('nothing is listed of an account that was discarded', async () => {
  const { books, close, reissue: sendMoneyEvent, listed } = replay();
  await close([january({ waived: '-4.00' })]);
  Object.assign(books, { isDiscarded: true });
  await sendMoneyEvent([]);
  expect(await listed()).toEqual([]);
});

test('what a wrong invoice leaves to correct is listed, and late usage after it is not', async () => {
  const { books, close, listed } = replay();
  await close([january({ pending: '5.00' })]);
  books.periods = [january({ pending: '99.00' })];
  expect(await listed()).toEqual(['invoice 15.00']);
});

test.each([
  [[{ correctsPeriod: true, from: JANUARY.periodStart }], []],
  [[{ from: JANUARY.periodEnd }], ['invoice 15.00 final']],
])('once the period is final, that depends on whether the last invoice corrected it', async (lines, expected) => {
  const { close, listed } = replay();
  await close([january({ pending: '5.00' })]);
  await close([], lines);
  expect(await listed()).toEqual(expected);
});
