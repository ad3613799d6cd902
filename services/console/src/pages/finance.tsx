import type { DraftPage, Finance, LargestAccounts } from '@meterline/contracts/responses';
import { sumDecimals } from '@meterline/money';
import { useMemo } from 'preact/hooks';
import { apiUrl } from '../api.ts';
import { Chart } from '../charts/chart.tsx';
import { seriesBy } from '../charts/series.ts';
import { currencyOf, figure, isZero, money, month, plural, signed, words } from '../format.ts';
import { here, href, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Download } from '../ui/download.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { AccountLink, Card, Choices, Empty, Heading, Picker, Stat } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';
import { AccountantsReports } from './accounting.tsx';
import { useDrafts } from './drafts.tsx';

type Month = Finance['months'][number];
type Ageing = Finance['ageing'][number];

const MONTHS_DRAWN = 12;
const SKUS_LISTED = 8;

const bucketLabel = (bucket: string) =>
  /\d/.test(bucket) ? `${bucket.replace('over-', 'Over ').replace('-', '–')} days late` : 'Not yet due';
const listOf = (currency: string, query: object) => href(['invoices'], { currency, ...query });

interface FiguresProps {
  currency: string;
  latest: Month | undefined;
  ageing: Ageing | undefined;
  drafts: DraftPage | undefined;
}

function Figures({ currency, latest, ageing, drafts }: FiguresProps) {
  const unbilled = drafts?.totals.filter((one) => one.currency === currency) ?? [];
  const [open, ended] = ['open', 'ended'].map((state) => unbilled.find((one) => one.state === state));
  const late = ageing?.buckets.slice(1) ?? [];
  const overdue = sumDecimals(late.map(({ amount }) => amount)).toFixed();
  const counted = (buckets: Ageing['buckets']) =>
    plural(
      buckets.reduce((sum, { invoices }) => sum + invoices, 0),
      'invoice',
    );
  const progress =
    drafts &&
    drafts.surveyed < drafts.of &&
    `So far from ${figure(drafts.surveyed)} of ${plural(drafts.of, 'account')}`;
  return (
    <dl class="stats">
      <Stat
        label={latest ? `Billed for ${month(latest.period)}` : 'Billed'}
        value={money(latest?.total ?? '0', currency)}
        note={
          latest && (
            <a href={listOf(currency, { period: latest.period })}>
              {plural(latest.invoices, 'invoice')}, tax included
              {!isZero(latest.replaced) && `; ${money(latest.replaced, currency)} of it was replaced`}
            </a>
          )
        }
      />
      <Stat
        label="This period so far"
        value={drafts ? money(open?.total ?? '0', currency) : '–'}
        note={
          progress || (
            <a href={href(['drafts'])}>
              {ended ? `And ${money(ended.total, currency)} in drafts` : plural(open?.accounts ?? 0, 'account')}
            </a>
          )
        }
      />
      <Stat
        label="Outstanding"
        value={money(ageing?.total ?? '0', currency)}
        note={<a href={listOf(currency, { status: 'open,overdue' })}>{counted(ageing?.buckets ?? [])}</a>}
      />
      <Stat
        label="Overdue"
        value={money(overdue, currency)}
        tone={isZero(overdue) ? undefined : 'bad'}
        note={<a href={listOf(currency, { status: 'overdue', sort: 'remaining' })}>{counted(late)}</a>}
      />
    </dl>
  );
}

function ByMonth({ currency, months }: { currency: string; months: Month[] }) {
  const drawing = useMemo(() => {
    const drawn = months.slice(0, MONTHS_DRAWN).reverse();
    // What is left of the subtotal beside the meters: fees, discounts and credits.
    const parts = drawn.map(({ bySku, subtotal }) => {
      const rest = sumDecimals(bySku.map(({ amount }) => amount))
        .negated()
        .plus(subtotal);
      return [...bySku, ...(rest.isZero() ? [] : [{ sku: 'Fees less discounts', amount: rest.toFixed() }])];
    });
    return {
      slots: drawn.map(({ period }) => ({ title: month(period), tick: month(period), href: here({ period }) })),
      series: seriesBy(
        parts,
        ({ sku }) => sku,
        ({ amount }) => amount,
      ),
    };
  }, [months]);
  return (
    <Card title="Billed by month" note="Before tax, in the month in which each period starts">
      <Chart
        kind="bars"
        label="Billed by month"
        {...drawing}
        prefix={currencyOf(currency).symbol}
        format={(value) => money(value, currency)}
      />
    </Card>
  );
}

function Outstanding({ currency, ageing }: { currency: string; ageing: Ageing | undefined }) {
  return (
    <Card
      title="Outstanding by age"
      actions={
        <Download url={apiUrl(['ageing.csv'])} name="ageing.csv" label="CSV of the ageing by account">
          CSV
        </Download>
      }
    >
      {ageing ? (
        <Table
          label="Outstanding by age"
          rows={ageing.buckets}
          total={['Total', money(ageing.total, currency)]}
          columns={[
            { title: 'Age', cell: ({ bucket }) => bucketLabel(bucket) },
            { title: 'Invoices', number: true, cell: ({ invoices }) => figure(invoices) },
            { title: 'Left to pay', number: true, cell: ({ amount }) => money(amount, currency) },
          ]}
        />
      ) : (
        <Empty title="Everything is paid" />
      )}
    </Card>
  );
}

function OneMonth({ of: { period, currency, bySku, byType, total, credited } }: { of: Month }) {
  const ranked = useLive<LargestAccounts>(apiUrl(['finance', 'accounts'], { period, limit: SKUS_LISTED }));
  const amounts = (title: string, label: string, rows: { name: string; amount: string }[], sum?: string) => (
    <Table
      label={title}
      rows={rows}
      {...(sum && { total: ['Total', money(sum, currency)] as const })}
      columns={[
        { title: label, cell: ({ name }) => name },
        { title: 'Amount', number: true, cell: ({ amount }) => money(amount, currency) },
      ]}
    />
  );
  const skus = bySku.map(({ sku: name, amount }) => ({ name, amount }));
  const rest = skus.length > SKUS_LISTED + 1 ? skus.splice(SKUS_LISTED) : [];
  if (rest.length)
    skus.push({ name: `${rest.length} others`, amount: sumDecimals(rest.map(({ amount }) => amount)).toFixed() });
  const accounts = (title: string, list: 'largest' | 'changes') => (
    <Card title={title} note={list === 'changes' ? 'Against the month before' : 'Tax included'}>
      <Loaded from={ranked}>
        {({ currencies }) => (
          <Table
            label={title}
            rows={currencies.find((one) => one.currency === currency)?.[list] ?? []}
            columns={[
              { title: 'Account', cell: ({ account }) => <AccountLink to={account} /> },
              { title: 'Billed', number: true, cell: (row) => money(row.total, currency) },
              {
                title: 'Change',
                number: true,
                cell: ({ change }) => <span class="muted">{signed(change, currency)}</span>,
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
  return (
    <div class="columns">
      <Card title="By SKU" note="Before discounts and credits">
        {amounts('By SKU', 'SKU', skus)}
      </Card>
      <Card
        title="By kind of line"
        note={isZero(credited) ? 'No credit notes' : `Credit notes of that month: ${money(credited, currency)}`}
      >
        {amounts(
          'By kind of line',
          'Line',
          byType.map(({ type, amount }) => ({ name: words(type), amount })),
          total,
        )}
      </Card>
      {accounts('Largest accounts', 'largest')}
      {accounts('Largest changes', 'changes')}
    </div>
  );
}

function Money({ finance, drafts }: { finance: Finance; drafts: DraftPage | undefined }) {
  const { query } = useRoute();
  const invoices = new Map<string, number>(drafts?.totals.map(({ currency }) => [currency, 0]));
  for (const { currency, invoices: count } of finance.months)
    invoices.set(currency, count + (invoices.get(currency) ?? 0));
  const currencies = [...invoices].sort(([, a], [, b]) => b - a).map(([code]) => code);
  const currency = currencies.find((code) => code === query.currency) ?? currencies[0];
  const months = useMemo(
    () => finance.months.filter((one) => one.currency === currency && one.invoices > 0),
    [finance, currency],
  );
  const choices = currencies.map((code) => [code, here({ currency: code }), code === currency] as const);
  const heading = (
    <Heading
      title="Finance"
      actions={currencies.length > 1 && <Choices look="segments" label="Currency" links={choices} />}
    />
  );
  if (!currency) return [heading, <Empty title="Nothing is billed yet">Figures appear with the first usage.</Empty>];
  const shown = months.find(({ period }) => period === query.period) ?? months[0];
  const ageing = finance.ageing.find((one) => one.currency === currency);
  return (
    <>
      {heading}
      <Figures currency={currency} latest={months[0]} ageing={ageing} drafts={drafts} />
      {shown && (
        <>
          <div class="charts">
            <ByMonth currency={currency} months={months} />
            <Outstanding currency={currency} ageing={ageing} />
          </div>
          <div class="row spread">
            <h2>{month(shown.period)}</h2>
            <Picker
              label="Month"
              name="period"
              value={shown.period}
              options={months.map(({ period }) => [period, month(period)])}
            />
          </div>
          <OneMonth of={shown} />
        </>
      )}
      <AccountantsReports period={shown?.period} />
    </>
  );
}

export function FinancePage() {
  const finance = useLive<Finance>(apiUrl(['finance']));
  const drafts = useDrafts({ limit: 1 });
  return <Loaded from={finance}>{(data) => <Money finance={data} drafts={drafts.data} />}</Loaded>;
}
