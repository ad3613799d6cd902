// What rating did with each quantity of a meter, in the form that an invoice keeps.
import type { Period } from '@meterline/calendar';
import { PRICE_DECIMALS, type UsagePart, type UsageStretch } from '@meterline/contracts';
import type { Fraction } from '@meterline/money';
import { priceModel, type Terms } from '@meterline/terms';
import type { Slot } from './netting.ts';

/** What became of the running usage that no allowance covered. */
function uncoveredParts({ open, charges }: Slot): UsagePart[] {
  if (open.isZero()) return [];
  if (charges.length === 0) return [{ type: 'unpriced', quantity: open.toText() }];
  return charges.flatMap(({ type, quantity, unitPrice }): UsagePart[] => {
    if (type === 'package') return [{ type, quantity: open.toText() }];
    return type === 'tier_fee' ? [] : [{ type, quantity: quantity.toText(), unitPrice }];
  });
}

const roundedUpBy = (quantity: Fraction) => !quantity.isZero() && { roundedUp: quantity.toText() };

/** A level's figure and share, which are told only where its period has several stretches. */
const levelOf = ({ stretch, used }: Slot) =>
  stretch &&
  stretch.share.compare(1) < 0 && {
    level: { figure: used.over(stretch.share).toText(), share: stretch.share.toText() },
  };

/** In order of time. `slots` are those of one meter, netted and priced. */
export function stretchesOf(terms: Terms, period: Period, sku: string, slots: readonly Slot[]): UsageStretch[] {
  const shown = terms.shownPart(period);
  const pieces = terms.pieces(sku, shown);
  return slots.flatMap((slot) => {
    const { start, pricing, covered, stopped, roundedUp, stoppedRoundedUp } = slot;
    const end = slot.stretch?.end ?? pieces.find((piece) => start < piece.end)?.end ?? period.end;
    const time = { from: terms.calendar.format(start), to: terms.calendar.format(end) };
    const running: UsageStretch = {
      ...time,
      listPrice: pricing ? priceModel(pricing).listPrice.toText(PRICE_DECIMALS) : null,
      ...roundedUpBy(roundedUp.minus(stoppedRoundedUp)),
      ...levelOf(slot),
      parts: [
        ...covered.map(({ type, id, quantity }) => ({ type, subscription: id, quantity: quantity.toText() })),
        ...uncoveredParts(slot),
      ],
    };
    const stretches = running.parts.length > 0 ? [running] : [];
    if (stopped.isZero()) return stretches;
    const [quantity, unitPrice] = [stopped.toText(), pricing?.stoppedPrice];
    const part: UsagePart =
      unitPrice === undefined ? { type: 'unpriced', quantity } : { type: 'stopped', quantity, unitPrice };
    return [
      ...stretches,
      { ...time, stopped: true, listPrice: unitPrice ?? null, ...roundedUpBy(stoppedRoundedUp), parts: [part] },
    ];
  });
}
