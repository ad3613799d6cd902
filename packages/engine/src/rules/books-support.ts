// Reading an account's books in tests.
import { previewCommand } from '../views/preview-command.ts';
import { readEvent, type MoneyEvent } from '@meterline/contracts';
import { sumDecimals } from '@meterline/money';
import { event, type Session } from './support.ts';

export const credit = (time: string, data = {}) =>
  event('invoice.credited', time, { invoice: 1, reason: 'wrong', ...data });
export const reissue = (time: string, data = {}) =>
  event('invoice.reissued', time, { invoice: 1, reason: 'wrong', ...data });
export const refund = (time: string, amount: number, data = {}) => event('payment.refunded', time, { amount, ...data });
export const charge = (time: string, amount: number) => event('charge.added', time, { amount, description: 'Repair' });
export const hold = (time: string, data = {}) => event('invoice.held', time, { reason: 'looks high', ...data });
export const approval = (time: string, data = {}) => event('invoice.approved', time, data);

/** The balance of each ledger that has one at the end of a day. It throws if the journal fails its own check. */
export async function ledgersOn(session: Session, day = '12-31'): Promise<Record<string, string>> {
  const [problems, entries] =
    (await session.read(async (view) => [await view.checkJournal(), await view.journal()] as const)) ?? [];
  if (problems?.length) throw new Error(problems.join('; '));
  const postings = (entries ?? []).filter(({ date }) => date <= `2026-${day}`).flatMap((entry) => entry.postings);
  const ledgers = [...new Set(postings.map(({ ledger }) => ledger))];
  const sums = ledgers.map(
    (name) =>
      [name, sumDecimals(postings.flatMap(({ ledger, amount }) => (ledger === name ? amount : []))).toFixed()] as const,
  );
  return Object.fromEntries(sums.filter(([, sum]) => sum !== '0'));
}

export const statuses = async (session: Session) =>
  (await session.read((view) => view.receivables()))?.map(({ status, remaining }) => `${status} ${remaining}`);

export const preview = (session: Session, money: object, waits = false) =>
  previewCommand(session.pipeline.views(), readEvent(money) as MoneyEvent, { waits });
