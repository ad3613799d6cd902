// What looks wrong in the bills of an account that are not invoiced yet. The arithmetic is that of the review rules.
import type { Draft, DraftRow, LiveBill } from '@meterline/contracts/responses';
import { exceedsBy, lastTotalOf, reviewCause, unpricedSkusIn } from '@meterline/invoicing';
import { Decimal } from '@meterline/money';
import type { AccountView } from './account-view.ts';

/** A total that differs from the last invoice's by more than this percentage is a jump. */
const JUMP_PERCENT = '50';

/** A row's `problems` come from the topics of warnings and rejections, which the engine does not read. */
export type CheckedDraft = Omit<DraftRow, 'problems'>;

/** An open period is still growing, so only a rise says anything about it. */
function isJump(state: DraftRow['state'], total: Decimal, lastTotal: string | undefined): boolean {
  if (lastTotal === undefined) return false;
  const hasFallen = exceedsBy(total.negated(), new Decimal(lastTotal).negated(), JUMP_PERCENT);
  return exceedsBy(total, lastTotal, JUMP_PERCENT) || (state === 'ended' && hasFallen);
}

/** The earliest period that has ended without its invoice, if any, and then the open one if it has anything to show. */
export async function checkDrafts(view: AccountView): Promise<CheckedDraft[]> {
  const summary = view.summary();
  const lastTotal = lastTotalOf(await view.receivables());
  const [draft, live] = [await view.draft(), await view.liveBill()];
  const row = (state: DraftRow['state'], bill: Draft | LiveBill, total: Decimal): CheckedDraft => {
    const isNext = bill === (draft ?? live);
    const hold = isNext ? summary.hold : null;
    const review = state === 'ended' && !hold ? view.terms.account.review : undefined;
    return {
      account: view.name,
      state,
      currency: bill.currency,
      periodStart: bill.periodStart,
      periodEnd: bill.periodEnd,
      total: total.toFixed(view.terms.digits),
      lastTotal: lastTotal ?? null,
      jump: isJump(state, total, lastTotal),
      unpricedSkus: [...new Set([...summary.unpricedSkus, ...unpricedSkusIn(bill.lines)])],
      isNext,
      hold,
      comingHold: reviewCause(review ?? {}, bill, lastTotal) ?? null,
    };
  };
  const ended = draft ? [row('ended', draft, new Decimal(draft.total))] : [];
  const open = row('open', live, new Decimal(live.total).plus(live.accrued.total));
  return open.hold || live.lines.length + live.accrued.lines.length > 0 ? [...ended, open] : ended;
}

export const isFlagged = ({ hold, comingHold, jump, unpricedSkus, problems }: DraftRow) =>
  hold !== null || comingHold !== null || jump || unpricedSkus.length > 0 || problems.length > 0;
