// A level is a figure, not an amount. Where its price or allowance changes within a period, each stretch has a figure
// of its own, is rated as if it were the whole period, and is billed its share.
import { overlapSeconds, type Range } from '@meterline/calendar';
import { same } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { overageRateOf, type NamedAllowance } from './allowances.ts';
import { cutPieces, type PricePiece } from './schedule.ts';

export interface LevelStretch extends PricePiece {
  /** Its share, by seconds, of the account's time in the period. */
  readonly share: Fraction;
}

/** What the allowances give at an instant, whichever plan or commitment gives it. */
function includedAt(allowances: readonly NamedAllowance[], instant: number): unknown {
  const inForce = allowances.filter(({ covers }) => covers.start <= instant && instant < covers.end);
  const sumOf = (wanted: NamedAllowance['type']) =>
    Fraction.sum(inForce.flatMap(({ type, quantity }) => (type === wanted ? quantity : []))).toRatio();
  const packs = inForce.flatMap(({ lasting, balanceKey, quantity }) =>
    lasting ? [balanceKey, quantity.toRatio()] : [],
  );
  return [sumOf('plan'), sumOf('commitment'), overageRateOf(inForce), packs];
}

/** Cuts `time`, the account's time in a period, into stretches. Neighbours with the same price and allowance are one. */
export function levelStretchesOf(
  time: Range,
  schedule: readonly PricePiece[],
  allowances: readonly NamedAllowance[],
): LevelStretch[] {
  const edges = allowances.flatMap(({ covers }) => [covers.start, covers.end]);
  const termsOf = ({ pricing, start }: PricePiece) => [pricing, includedAt(allowances, start)];
  const firsts = cutPieces(schedule, time, edges).filter((piece, index, all) => {
    const before = all[index - 1];
    return !before || !same(termsOf(before), termsOf(piece));
  });
  return firsts.map(({ start, pricing }, index) => {
    const end = firsts[index + 1]?.start ?? time.end;
    return { start, end, pricing, share: Fraction.of(end - start).over(time.end - time.start) };
  });
}

/** Usage before the account's start belongs to the first. */
export const stretchAt = (stretches: readonly LevelStretch[], instant: number) =>
  stretches.findLast(({ start }) => start <= instant) ?? (stretches[0] as LevelStretch);

/** Each stretch's share of the allowances in force in it, to be set against its share of its figure. */
export function sharesOfAllowances(
  stretches: readonly LevelStretch[],
  allowances: readonly NamedAllowance[],
): NamedAllowance[] {
  return allowances.flatMap((allowance) =>
    stretches.flatMap(({ start, end, share }): NamedAllowance[] => {
      const seconds = overlapSeconds(allowance.covers, { start, end });
      if (seconds === 0) return [];
      const covers = { start, end };
      // An edit can split a pack within a stretch, which has it only once.
      if (allowance.lasting) return allowance.covers.start <= start ? [{ ...allowance, covers, share }] : [];
      const quantity = allowance.quantity
        .times(share)
        .times(seconds)
        .over(end - start);
      return [{ ...allowance, covers, quantity, balanceKey: `${start} ${allowance.balanceKey}` }];
    }),
  );
}
