import type { ArrearsChange, ArrearsStatus } from '@meterline/contracts';
import type { AccountSummary, ArrearsPage, PaymentPage } from '@meterline/contracts/responses';
import { accountUrl } from '../api.ts';
import { isZero, money } from '../format.ts';
import { useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Card, Empty, Stat, Time, type Tone } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';

export const ARREARS_STEPS: Record<ArrearsStatus, readonly [label: string, tone: Tone]> = {
  grace: ['Entered grace', 'warn'],
  frozen: ['Frozen', 'bad'],
  released: ['Released', 'bad'],
  cleared: ['Cleared', 'good'],
};

function Timeline({ changes, next }: { changes: ArrearsChange[]; next: AccountSummary['next'] }) {
  return (
    <ol class="timeline inset">
      {next && (
        <li class="neutral ahead">
          To be {next.status}, unless it is paid
          <small>
            <Time at={next.at} />
          </small>
        </li>
      )}
      {changes.map(({ status, at, owed, currency }) => (
        <li class={ARREARS_STEPS[status][1]}>
          <div class="row spread">
            <strong>{ARREARS_STEPS[status][0]}</strong>
            {!isZero(owed) && <span class="number">{money(owed, currency)} owed</span>}
          </div>
          <small>
            <Time at={at} />
          </small>
        </li>
      ))}
    </ol>
  );
}

function Arrears({ account }: { account: AccountSummary }) {
  const cursor = useRoute().query.arrears;
  const page = useLive<ArrearsPage>(accountUrl(account.account, ['arrears'], { cursor }));
  return (
    <Card title="Arrears">
      <Loaded from={page}>
        {({ arrears, next }) =>
          arrears.length > 0 ? (
            <>
              <Timeline changes={arrears.map(({ data }) => data)} next={cursor ? null : account.next} />
              <Pager name="arrears" next={next} />
            </>
          ) : (
            <Empty title="Never in arrears">Grace begins when what is due exceeds what was paid.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}

function Payments({ account: { account, currency } }: { account: AccountSummary }) {
  const page = useLive<PaymentPage>(accountUrl(account, ['payments'], { cursor: useRoute().query.cursor }));
  return (
    <Card title="Payments">
      <Loaded from={page}>
        {({ payments, next }) =>
          payments.length > 0 ? (
            <>
              <Table
                label="Payments"
                rows={payments}
                columns={[
                  {
                    title: 'Received',
                    cell: ({ time, source, id }) => (
                      <>
                        <Time at={time} />
                        <small>
                          {source} · {id}
                        </small>
                      </>
                    ),
                  },
                  { title: 'Amount', number: true, cell: ({ amount }) => <strong>{money(amount, currency)}</strong> },
                ]}
              />
              <Pager next={next} />
            </>
          ) : (
            <Empty title="No payments yet">They appear here once they are recorded.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}

export function PaymentsTab({ account }: { account: AccountSummary }) {
  const { balance, owed, upcoming, currency } = account;
  return (
    <>
      <dl class="stats">
        <Stat label="Balance" value={money(balance, currency)} note="Paid, less what has fallen due" />
        <Stat
          label="Overdue"
          value={money(owed, currency)}
          tone={isZero(owed) ? undefined : 'bad'}
          note="What clears the arrears"
        />
        <Stat label="Not yet due" value={money(upcoming, currency)} note="Invoiced, and due later" />
      </dl>
      <div class="columns">
        <Arrears account={account} />
        <Payments account={account} />
      </div>
    </>
  );
}
