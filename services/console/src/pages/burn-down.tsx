import type { AccountSummary, BurnDown, SkuBurnDown } from '@meterline/contracts/responses';
import { Decimal } from '@meterline/money';
import { accountUrl } from '../api.ts';
import { Chart } from '../charts/chart.tsx';
import { tile, type Span } from '../charts/slots.ts';
import { brief, day, isZero, words } from '../format.ts';
import { useLive } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Badge, Card, Quantity } from '../ui/parts.tsx';

const REFRESH_MS = 60_000;

function Curve({ sku: { sku, unit, opening, days }, span, timeZone }: BurnDownProps) {
  const tiles = tile(span, 'day', timeZone, days);
  const starts = [...tiles.map(({ start }) => start), span.end];
  const titles = ['At the start', ...tiles.map(({ start }) => `Through ${day(start)}`)];
  const pace = (index: number) => new Decimal(opening).times(tiles.length - index).dividedBy(tiles.length);
  return (
    <Chart
      kind="lines"
      label={`What is left of the allowance of ${sku}`}
      heightPx={200}
      slots={starts.map((start, index) => ({ tick: day(start), title: titles[index] ?? '' }))}
      series={[
        { label: 'Left', values: [opening, ...tiles.map(({ item }) => item?.remaining ?? null)] },
        { label: 'Even pace', guide: true, values: starts.map((_, index) => pace(index).toFixed()) },
      ]}
      format={(value) => `${brief(value)} ${unit}`}
    />
  );
}

interface BurnDownProps {
  sku: SkuBurnDown;
  span: Span;
  timeZone: string;
}

function BurnDownCard(props: BurnDownProps) {
  const { sku, unit, opening, used, remaining, subscriptions, days } = props.sku;
  const ranOut = days.find((one) => isZero(one.remaining));
  const percent = isZero(opening) ? '100' : new Decimal(used).times(100).dividedBy(opening).toFixed(1);
  return (
    <Card
      title={`Allowance of ${sku}`}
      note={subscriptions.map(({ type, subscription }) => `${words(type)} ${subscription}`).join(', ')}
      actions={isZero(remaining) && <Badge tone="warn">{ranOut ? `Used up on ${day(ranOut.start)}` : 'Used up'}</Badge>}
    >
      <div class="inset">
        <div class="row spread">
          <span>
            <strong>
              <Quantity of={used} />
            </strong>{' '}
            of <Quantity of={opening} /> {unit}
          </span>
          <span class="muted">
            <Quantity of={remaining} /> left
          </span>
        </div>
        <div class="gauge">
          <i style={{ width: `${percent}%` }} />
        </div>
      </div>
      {days.length > 0 && <Curve {...props} />}
    </Card>
  );
}

interface BurnDownsProps {
  account: AccountSummary;
  span: Span;
  /** Keeps room for a card while it loads. */
  expected: boolean;
}

/** A card for each SKU with a pool, pack or commitment in the period. */
export function BurnDowns({ account, span, expected }: BurnDownsProps) {
  const url = accountUrl(account.account, ['burn-down'], { at: span.start });
  const remote = useLive<BurnDown>(url, { refreshMs: REFRESH_MS });
  return (
    <>
      {remote.data?.skus.map((sku) => (
        <BurnDownCard key={sku.sku} sku={sku} span={span} timeZone={account.timeZone} />
      ))}
      {(remote.error || (expected && !remote.data)) && (
        <Card title="Allowances">
          <Loaded from={remote}>{() => null}</Loaded>
        </Card>
      )}
    </>
  );
}
