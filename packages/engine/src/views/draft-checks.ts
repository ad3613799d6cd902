// What looks wrong in the bills of an account that are not invoiced yet.
import type { Draft, DraftRow, LiveBill } from '@meterline/contracts/responses';
import { Decimal } from '@meterline/money';
import type { AccountView } from './account-view.ts';

/** A total that differs from the last invoice's by more than this part of it is a jump. */
const JUMP = '0.5';

/** A row's `problems` come from the topics of warnings and rejections, which the engine does not read. */
export type CheckedDraft = Omit<DraftRow, 'problems'>;

/** The period that has ended without its invoice, if any, and then the open one if it has anything to bill. */
export async function checkDrafts(view: AccountView): Promise<CheckedDraft[]> {
  const { account, invoices, unpricedSkus } = view.summary();
  const [last] = await view.invoices([invoices]);
  const lastTotal = last?.data.total ?? null;
  const [draft, live] = [await view.draft(), await view.liveBill()];
  const row = (state: DraftRow['state'], bill: Draft | LiveBill, total: Decimal): CheckedDraft => {
    const change = total.minus(lastTotal ?? total);
    // An open period is still growing, so only a rise says anything.
    const jump = (state === 'open' ? change : change.abs()).gt(new Decimal(lastTotal ?? 0).abs().times(JUMP));
    const meters = bill.lines.flatMap((line) => line.meters);
    const unpriced = [...new Set([...unpricedSkus, ...meters.flatMap(({ sku, unpriced }) => (unpriced ? [sku] : []))])];
    const { currency, periodStart, periodEnd } = bill;
    return {
      account,
      state,
      currency,
      periodStart,
      periodEnd,
      total: total.toFixed(view.terms.digits),
      lastTotal,
      jump,
      unpricedSkus: unpriced,
    };
  };
  const soFar = new Decimal(live.total).plus(live.accrued.total);
  const open = live.lines.length + live.accrued.lines.length > 0 ? [row('open', live, soFar)] : [];
  return draft ? [row('ended', draft, new Decimal(draft.total)), ...open] : open;
}

export const isFlagged = ({ jump, unpricedSkus, problems }: DraftRow) =>
  jump || unpricedSkus.length > 0 || problems.length > 0;
