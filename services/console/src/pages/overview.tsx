import { DAY_SECONDS } from '@meterline/calendar';
import type {
  AccountSummary,
  AccountTerms,
  Balance,
  Draft,
  InvoicePage,
  LiveBill,
  Usage,
} from '@meterline/contracts/responses';
import { HoldButton } from '../acts/hold-button.tsx';
import { accountUrl } from '../api.ts';
import { secondsOf, type Span } from '../charts/slots.ts';
import { UsageChart, skusOf } from '../charts/usage-chart.tsx';
import { date, day, isZero, minute, money, period } from '../format.ts';
import { here, href, useRoute } from '../router.ts';
import { useLive, useSession } from '../session.ts';
import { Lines } from '../ui/lines.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Choices, Picker, Stat, Time } from '../ui/parts.tsx';
import { Budgets } from './budgets.tsx';
import { BurnDowns } from './burn-down.tsx';

const PERIODS_OFFERED = 36;
const CHART_REFRESH_MS = 60_000;

const keyOf = ({ periodStart }: { periodStart: string }) => periodStart.slice(0, 10);

function Figures({ account, bill, invoices: [last] }: OverviewProps) {
  const { currency, balance, owed, upcoming, settledThrough } = account;
  const live = useLive<Balance>(
    account.payment === 'balance' ? accountUrl(account.account, ['balance']) : undefined,
  ).data;
  const due = isZero(upcoming) ? 'Paid, less what has fallen due' : `${money(upcoming, currency)} not yet due`;
  const accrued = !isZero(bill.accrued.total) && `, and ${money(bill.accrued.total, currency)} of fees accrued`;
  const lastLink = last && (
    <a href={href(['accounts', account.account, 'invoices', last.data.number])}>Invoice {last.data.number}</a>
  );
  return (
    <dl class="stats">
      <Stat
        label="Bill so far"
        value={money(bill.total, currency)}
        note={[period(bill.periodStart, bill.periodEnd), accrued]}
      />
      <Stat
        label="Balance"
        value={money(balance, currency)}
        tone={isZero(owed) ? undefined : 'bad'}
        note={live ? `${money(live.available, currency)} after the latest usage` : due}
      />
      <Stat
        label="Last invoice"
        value={last ? money(last.data.total, currency) : '–'}
        note={lastLink ?? (account.hold ? 'The first waits for approval' : `The first follows ${date(bill.periodEnd)}`)}
      />
      <Stat
        label="Settled through"
        value={settledThrough ? `${day(settledThrough)}, ${minute(settledThrough)}` : '–'}
        note={settledThrough ? 'Latest hour with usage' : 'No hour with usage yet'}
      />
    </dl>
  );
}

function UsageCard({ account, span }: { account: string; span: Span }) {
  const { sku, by, group } = useRoute().query;
  const prices = useLive<AccountTerms>(accountUrl(account, ['terms']), { refreshMs: CHART_REFRESH_MS }).data?.prices;
  const dimensions = [...new Set(prices?.flatMap((price) => price.dimensions))].sort();
  const step = by === 'hour' ? 'hour' : 'day';
  const url = accountUrl(account, ['usage'], { granularity: step, from: span.start, to: span.end, groupBy: group });
  const usage = useLive<Usage>(url, { refreshMs: CHART_REFRESH_MS });
  const skus = new Set([...(usage.data ? skusOf(usage.data) : []), ...(sku ? [sku] : [])]);
  const actions = (
    <>
      <Picker
        label="SKU"
        name="sku"
        value={sku ?? ''}
        options={[['', 'All SKUs'], ...[...skus].map((one) => [one, one] as const)]}
      />
      {dimensions.length > 0 && (
        <Picker
          label="Group by"
          name="group"
          value={group ?? ''}
          options={[['', 'By SKU'], ...dimensions.map((name) => [name, `By ${name}`] as const)]}
        />
      )}
      <Choices
        look="segments"
        label="Granularity"
        links={[
          ['Daily', here({ by: undefined }), step === 'day'],
          ['Hourly', here({ by: 'hour' }), step === 'hour'],
        ]}
      />
    </>
  );
  return (
    <Card
      title="Usage"
      note={sku ? 'Before rounding up' : 'At list price, before tiers and allowances'}
      actions={actions}
    >
      <Loaded from={usage}>
        {(data) => <UsageChart account={account} usage={data} span={span} step={step} sku={sku} group={group} />}
      </Loaded>
    </Card>
  );
}

/** Between a period's end and its close, or while it is held, its bill is neither the bill so far nor an invoice. */
function useDraft({ account, bill, invoices: [last] }: OverviewProps): Draft | undefined {
  const waits = secondsOf(last?.data.periodEnd ?? '1970-01-01T00:00:00Z') < secondsOf(bill.periodStart);
  const { data, error } = useLive<Draft>(waits ? accountUrl(account.account, ['invoices', 'draft']) : undefined);
  return error ? undefined : data;
}

/** Without those that were replaced, and with the latest period first, since a reissue can be for any period. */
function invoicesInForce(invoices: InvoicePage['invoices']): InvoicePage['invoices'] {
  const replaced = new Set(invoices.map(({ data }) => data.replaces));
  return invoices
    .filter(({ data }) => !replaced.has(data.number))
    .sort((a, b) => secondsOf(b.data.periodEnd) - secondsOf(a.data.periodEnd));
}

interface OverviewProps {
  account: AccountSummary;
  bill: LiveBill;
  invoices: InvoicePage['invoices'];
}

function Overview(props: OverviewProps) {
  const { account: name } = props.account;
  const { bill } = props;
  const draft = useDraft(props);
  const closed = props.invoices.map(({ data }) => data).filter((one) => keyOf(one) !== keyOf(bill));
  const chosen = useRoute().query.period;
  // A run over files stops just after a close, when the new period has next to nothing in it.
  const barelyBegun = useSession().mode === 'files' && secondsOf(bill.asOf) - secondsOf(bill.periodStart) < DAY_SECONDS;
  const invoice = chosen ? closed.find((one) => keyOf(one) === chosen) : barelyBegun ? closed[0] : undefined;
  const shown = invoice ?? bill;
  const span = { start: shown.periodStart, end: shown.periodEnd };
  const options = [bill, ...closed].map(
    (one) => [keyOf(one), period(one.periodStart, one.periodEnd) + (one === bill ? ' (open)' : '')] as const,
  );
  const invoicePath = ['accounts', name, 'invoices', invoice?.number ?? ''];
  return (
    <>
      <Figures {...props} />
      <Budgets account={props.account} />
      {draft && (
        <Card
          title="Draft"
          note={`${period(draft.periodStart, draft.periodEnd)} has ended, and is not invoiced yet`}
          actions={<HoldButton {...props.account} />}
        >
          <Lines bill={draft} totalLabel="Total" />
        </Card>
      )}
      <div class="row spread">
        <h2>Billing period</h2>
        <Picker label="Billing period" name="period" value={keyOf(shown)} options={options} />
      </div>
      <div class="charts">
        <UsageCard account={name} span={span} />
        <BurnDowns account={props.account} span={span} expected={bill.allowances.length > 0} />
      </div>
      {invoice ? (
        <Card title={`Invoice ${invoice.number}`} actions={<a href={href(invoicePath)}>Open the invoice</a>}>
          <Lines
            bill={invoice}
            totalLabel="Total"
            linkTo={(line, sku) => href([...invoicePath, 'lines', line], { sku })}
          />
        </Card>
      ) : (
        <Card
          title="Bill so far"
          actions={!draft && <HoldButton {...props.account} />}
          note={
            <>
              As of <Time at={bill.asOf} />. A minimum and fees dated later are not in it yet.
            </>
          }
        >
          <Lines bill={bill} totalLabel="Total so far" />
        </Card>
      )}
      {!invoice && bill.accrued.lines.length > 0 && (
        <Card
          title="Fees accrued"
          note="The part that has passed of fees that are billed at the period's end, before tax"
        >
          <Lines bill={{ ...bill.accrued, currency: bill.currency }} totalLabel="Accrued" />
        </Card>
      )}
    </>
  );
}

export function OverviewTab({ account }: { account: AccountSummary }) {
  const bill = useLive<LiveBill>(accountUrl(account.account, ['bill']), { refreshMs: 5000 });
  const page = useLive<InvoicePage>(accountUrl(account.account, ['invoices'], { limit: PERIODS_OFFERED }), {
    refreshMs: CHART_REFRESH_MS,
  });
  return (
    <Loaded from={bill}>
      {(live) => (
        <Loaded from={page}>
          {({ invoices }) => <Overview account={account} bill={live} invoices={invoicesInForce(invoices)} />}
        </Loaded>
      )}
    </Loaded>
  );
}
