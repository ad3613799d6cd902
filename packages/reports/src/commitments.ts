// How much of what an account committed to it used, and how much of its usage that covered.
import type { CommitmentUse } from '@meterline/contracts/responses';
import { allowancesOn, type RatedPeriod } from '@meterline/engine';
import { Fraction } from '@meterline/money';

const SHARE_DECIMALS = 4;

/** Commitments to a level are drawn on as one, so one of them can give more than its own size. */
const shareOf = (part: string, whole: Fraction) =>
  whole.isZero() ? null : Fraction.of(part).over(whole).min(1).toText(SHARE_DECIMALS);

/** The savings plans, reservations, pools, packs and commitments. What a plan includes is not committed to. */
export function commitmentUse({ periodStart, periodEnd, lines }: RatedPeriod): CommitmentUse[] {
  const committed = allowancesOn(lines).filter(({ type }) => type !== 'plan');
  return committed.map(({ subscription, type, unit, terms, used, remaining, demand }) => {
    const size = Fraction.sum(terms.map((term) => Fraction.of(term.size)));
    return {
      subscription,
      type,
      periodStart,
      periodEnd,
      unit,
      size: size.toText(),
      used,
      remaining,
      utilisation: shareOf(used, size),
      coverage: shareOf(used, Fraction.of(demand)),
    };
  });
}
