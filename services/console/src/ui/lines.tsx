// An invoice's lines, or a live bill's: each line, its meters under it, and under each meter how it was netted.
import type { InvoiceLine, Meter, MeterRate } from '@meterline/contracts';
import type { ComponentChildren } from 'preact';
import { money, period } from '../format.ts';
import { Badge, Price, Quantity } from './parts.tsx';
import { whereText } from './price.tsx';
import { Table } from './table.tsx';

interface Item {
  level: number;
  label: ComponentChildren;
  quantity?: string | undefined;
  price?: string | undefined;
  amount?: string;
}

const RATES: Record<MeterRate['type'], string> = {
  on_demand: 'On demand',
  stopped: 'While stopped',
  overage: 'Overage',
  tier: 'Tier',
  tier_fee: 'Flat fee of a tier',
  package: 'Packages',
};

function meterItems(
  { sku, where, unit, used, amount, allowances, rates, roundedUp, unpriced }: Meter,
  link?: string,
): Item[] {
  const label = (
    <>
      {link ? <a href={link}>{sku}</a> : sku}{' '}
      <span class="muted">
        {[where && whereText(where), unit, roundedUp && 'rounded up'].filter(Boolean).join(', ')}
      </span>
    </>
  );
  const [only] = rates;
  const plain = only?.type === 'on_demand' && rates.length === 1 && !allowances.length && !unpriced;
  if (plain) return [{ level: 1, label, quantity: used, price: only.unitPrice, amount }];
  return [
    { level: 1, label, quantity: used, amount },
    ...allowances.map(({ type, subscription, quantity }) => ({
      level: 2,
      label: `Included in ${type} ${subscription}`,
      quantity,
    })),
    ...rates.map(({ type, quantity, unitPrice }) => ({ level: 2, label: RATES[type], quantity, price: unitPrice })),
    ...(unpriced ? [{ level: 2, label: <Badge tone="warn">No price yet</Badge>, quantity: unpriced }] : []),
  ];
}

function lineItem(
  { type, description, subscription, from, to, quantity, unitPrice, amount }: InvoiceLine,
  link?: string,
): Item {
  const label = (
    <>
      {link ? <a href={link}>{description}</a> : <strong>{description}</strong>}
      {type !== 'tax' && <small>{[subscription, period(from, to)].filter(Boolean).join(' · ')}</small>}
    </>
  );
  return { level: 0, label, amount, ...(quantity !== '1' && { quantity, price: unitPrice }) };
}

interface LinesProps {
  bill: { lines: readonly InvoiceLine[]; currency: string; total: string };
  totalLabel: string;
  /** Where a line, or one of its meters, is explained. Lines count from 1. */
  linkTo?: (line: number, sku?: string) => string;
}

export function Lines({ bill: { lines, currency, total }, totalLabel, linkTo }: LinesProps) {
  const items = lines.flatMap((line, index) => [
    lineItem(line, linkTo?.(index + 1)),
    ...line.meters.flatMap((meter) => meterItems(meter, linkTo?.(index + 1, meter.sku))),
  ]);
  const amountOf = ({ level, amount }: Item) =>
    amount &&
    (level ? <span class="muted">{money(amount, currency)}</span> : <strong>{money(amount, currency)}</strong>);
  return (
    <Table
      label="Lines"
      rows={items}
      level={({ level }) => level}
      total={[totalLabel, money(total, currency)]}
      columns={[
        { title: 'Item', cell: ({ label }) => label },
        { title: 'Quantity', number: true, cell: ({ quantity }) => quantity && <Quantity of={quantity} /> },
        {
          title: 'Unit price',
          number: true,
          wide: true,
          cell: ({ price }) => price && <Price of={price} currency={currency} />,
        },
        { title: 'Amount', number: true, cell: amountOf },
      ]}
    />
  );
}
