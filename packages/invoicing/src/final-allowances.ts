// Late usage that an allowance covers costs nothing, so no invoice tells of it. A period's allowances are therefore kept
// as they stood when it could no longer change.
import type { AllowanceDraw } from '@meterline/contracts';
import { allowanceSizes, ratePeriod } from '@meterline/rating';
import { json } from '@meterline/state';
import { booksKey, type BooksOwner } from './books.ts';
import { allowancesDigest, type Bill, type PeriodBooks } from './period-books.ts';

const fieldOf = (periodStart: number) => `allowances:${periodStart}`;

/** Keeps those of the `bills` that end by `finalBefore`, unless their invoices say the same. */
export function keepFinalAllowances(
  owner: BooksOwner,
  books: PeriodBooks,
  bills: readonly Bill[],
  finalBefore: number,
): void {
  const { workspace, name, terms } = owner;
  for (const bill of bills.filter(({ period }) => period.end <= finalBefore)) {
    const { period, drawnBefore } = bill;
    const invoiced = books.find(period.start)?.allowances;
    if (invoiced === undefined && allowanceSizes(terms, period).length === 0) continue;
    const lines = ratePeriod(terms, bill, new Map(drawnBefore), period.end);
    if (allowancesDigest(lines) === invoiced) continue;
    workspace.put(
      booksKey(name),
      fieldOf(period.start),
      lines.flatMap((line) => line.allowances ?? []),
    );
  }
}

/** Undefined for a period that can still change, or whose invoice has them. */
export const finalAllowances = ({ workspace, name }: BooksOwner, periodStart: number) =>
  workspace.load(booksKey(name), fieldOf(periodStart), json<AllowanceDraw[]>());
