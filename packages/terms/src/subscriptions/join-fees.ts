import type { Fee } from './rules.ts';

/** An edit splits a period's commitment fee at the horizon. Parts at one rate are one fee, and are rounded once. */
export function joinFees<Named extends Fee & { id: string }>(fees: readonly Named[]): Named[] {
  const joined: Named[] = [];
  for (const fee of fees) {
    const isPart = ({ type, id, unitPrice }: Named) =>
      type === fee.type && id === fee.id && unitPrice.compare(fee.unitPrice) === 0;
    const index = fee.type === 'commitment_fee' ? joined.findIndex(isPart) : -1;
    const part = joined[index];
    if (!part) {
      joined.push(fee);
      continue;
    }
    const start = Math.min(part.covers.start, fee.covers.start);
    const end = Math.max(part.covers.end, fee.covers.end);
    joined[index] = { ...fee, quantity: part.quantity.plus(fee.quantity), covers: { start, end } };
  }
  return joined;
}
