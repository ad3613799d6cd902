import type { Price as Priced, Where } from '@meterline/contracts';
import { figure, money } from '../format.ts';
import { Badge } from './parts.tsx';

export const whereText = (where: Where) =>
  Object.entries(where)
    .map(([name, values]) => `${name}: ${[values].flat().join(' or ')}`)
    .join(', ');

export const hasPrice = ({ price, tiers, package: packaged }: Priced) => (price ?? tiers ?? packaged) !== undefined;

/** A price in words, whatever its model. */
export function PriceText({ of, currency }: { of: Priced | null; currency: string }) {
  if (!of || (!hasPrice(of) && of.stoppedPrice === undefined)) return <Badge tone="warn">No price</Badge>;
  const { price, tiers, package: packaged, stoppedPrice } = of;
  return (
    <>
      {price !== undefined && <strong>{money(price, currency)}</strong>}
      {packaged && (
        <>
          <strong>{money(packaged.price, currency)}</strong> for {figure(packaged.size)}
        </>
      )}
      {tiers?.steps.map((step) => (
        <div>
          <strong>{money(step.price, currency)}</strong> {step.upTo ? `up to ${figure(step.upTo)}` : 'beyond'}
          {step.fee && `, plus ${money(step.fee, currency)}`}
        </div>
      ))}
      {tiers?.mode === 'volume' && <small>The step that the total reaches prices all units</small>}
      {stoppedPrice !== undefined && <small>{money(stoppedPrice, currency)} while stopped</small>}
    </>
  );
}
