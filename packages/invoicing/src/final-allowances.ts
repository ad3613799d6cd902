// Late usage that an allowance covers costs nothing, so no invoice tells of it. A period's allowances are therefore kept
// as they stood when it could no longer change.
import type { AllowanceDraw } from '@meterline/contracts';
import { allowanceSizes, ratePeriod } from '@meterline/rating';
import { json } from '@meterline/state';
import { booksKey, type BooksOwner } from './books.ts';
import type { Bill } from './period-books.ts';

const fieldOf = (periodStart: number) => `allowances:${periodStart}`;

/** Keeps those of the `bills` that end by `finalBefore`. */
export function keepFinalAllowances(
  { workspace, name, terms }: BooksOwner,
  bills: readonly Bill[],
  finalBefore: number,
): void {
  for (const bill of bills) {
    const { period, drawnBefore } = bill;
    if (period.end > finalBefore || allowanceSizes(terms, period).length === 0) continue;
    const allowances = ratePeriod(terms, bill, new Map(drawnBefore), period.end).flatMap(
      (line) => line.allowances ?? [],
    );
    if (allowances.length > 0) workspace.put(booksKey(name), fieldOf(period.start), allowances);
  }
}

/** Undefined for a period that had none, can still change, or became final under an earlier release. */
export const finalAllowances = ({ workspace, name }: BooksOwner, periodStart: number) =>
  workspace.load(booksKey(name), fieldOf(periodStart), json<AllowanceDraw[]>());
