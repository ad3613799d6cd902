import { expect, test } from 'vitest';
import { hold, reissue } from '../rules/books-support.ts';
import { Session, config, count } from '../rules/support.ts';
import { checkDrafts, isFlagged } from './draft-checks.ts';

/** January is invoiced at 100. */
async function afterJanuary(february: number, account = {}) {
  const session = await Session.open(config(account));
  await session.at('01-05', count('01-05', 100));
  await session.at('02-05', count('02-05', february));
  return session;
}

const first = async (session: Session) => (await session.read(checkDrafts))[0];

test.each([
  [150, false, false],
  [151, true, true],
  [50, false, false],
  [49, false, true],
])('%i after 100 is a jump while open: %s, and once ended: %s', async (quantity, whileOpen, onceEnded) => {
  const session = await afterJanuary(quantity);
  await session.at('02-20');
  expect(await first(session)).toMatchObject({ state: 'open', lastTotal: '100.00', jump: whileOpen });
  await session.at('03-01 00:30');
  expect(await first(session)).toMatchObject({ state: 'ended', jump: onceEnded, hold: null });
});

test('a draft names the review rule that will hold it, and the same one once it is held', async () => {
  const session = await afterJanuary(120, { review: { growthPercent: 10 } });
  await session.at('03-01 00:30');
  const coming = await first(session);
  expect(coming).toMatchObject({ hold: null, comingHold: expect.stringContaining('more than 10% above') });
  await session.at('03-02');
  const row = await first(session);
  expect(row).toMatchObject({
    total: '120.00',
    jump: false,
    comingHold: null,
    hold: { cause: coming.comingHold, since: '2026-03-01T01:00:00Z' },
  });
  expect([coming, row].map((one) => isFlagged({ ...one, problems: [] }))).toEqual([true, true]);
});

test('a hold is shown on the period that it will stop, and on no later one', async () => {
  const session = await afterJanuary(100);
  await session.at('02-06', hold('02-06'));
  await session.at('02-07');
  expect(await session.read(checkDrafts)).toMatchObject([
    { state: 'open', hold: { cause: 'looks high', since: null } },
  ]);
  await session.at('03-05', count('03-05', 1));
  await session.at('03-06');
  expect(await session.read(checkDrafts)).toMatchObject([
    { state: 'ended', isNext: true, hold: { cause: 'looks high' } },
    { state: 'open', isNext: false, hold: null },
  ]);
});

test('the reissue of an older invoice does not become the one to compare with', async () => {
  const session = await afterJanuary(1000, { graceDays: 99 });
  await session.at('03-05', count('03-05', 1000), reissue('03-05'));
  await session.at('03-06');
  expect(session.of('invoice.issued').at(-1)).toMatchObject({ replaces: 1, total: '100.00' });
  expect(await first(session)).toMatchObject({ lastTotal: '1000.00', jump: false });
});
