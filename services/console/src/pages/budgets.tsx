import type { AccountSummary, AlertState, Alerts } from '@meterline/contracts/responses';
import { accountUrl } from '../api.ts';
import { brief, money } from '../format.ts';
import { useLive } from '../session.ts';
import { Badge, Card, Time } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';

const watched = ({ kind, sku }: AlertState) =>
  ({ spend: 'Spend in this period', used: `Use of ${sku} in this period`, balance: 'Balance falls to the limit' })[
    kind
  ];

function State({ of: { status, block, at } }: { of: AlertState }) {
  if (status !== 'raised') return <Badge tone="good">Not reached</Badge>;
  return (
    <>
      <Badge tone={block ? 'bad' : 'warn'}>{block ? 'Blocking' : 'Reached'}</Badge>
      {at && (
        <small class="wide">
          Since <Time at={at} />
        </small>
      )}
    </>
  );
}

/** An account's alerts. It shows nothing for one that has none. */
export function Budgets({ account: { account, currency } }: { account: AccountSummary }) {
  const alerts = useLive<Alerts>(accountUrl(account, ['alerts']), { refreshMs: 5000 }).data?.alerts ?? [];
  if (alerts.length === 0) return null;
  const shown = ({ kind }: AlertState, value: string) => (kind === 'used' ? brief(value) : money(value, currency));
  return (
    <Card title="Budgets and alerts">
      <Table
        label="Budgets and alerts"
        rows={alerts}
        columns={[
          {
            title: 'Alert',
            cell: (one) => (
              <>
                <strong>{one.alert}</strong>
                <small>{watched(one)}</small>
              </>
            ),
          },
          { title: 'State', cell: (one) => <State of={one} /> },
          {
            title: 'Now',
            number: true,
            cell: (one) => (
              <>
                {shown(one, one.value)}
                <small>Limit {shown(one, one.threshold)}</small>
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
