import type { AccountPage, AccountSummary } from '@meterline/contracts/responses';
import { apiUrl } from '../api.ts';
import { date, figure, isZero, money, plural, words } from '../format.ts';
import { here, href, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Badge, Choices, Empty, Heading, STATUSES, Status, Time } from '../ui/parts.tsx';
import { Search } from '../ui/search.tsx';
import { Table, type Column } from '../ui/table.tsx';

const PAGE_SIZE = 25;

const amount = (value: string, currency: string) => (
  <span class={isZero(value) ? 'muted' : ''}>{money(value, currency)}</span>
);

const COLUMNS: Column<AccountSummary>[] = [
  {
    title: 'Account',
    cell: ({ account, unpricedSkus, end }) => (
      <>
        <a href={href(['accounts', account])}>{account}</a>{' '}
        {unpricedSkus.length > 0 && <Badge tone="warn">Unpriced usage</Badge>}{' '}
        {end && <Badge tone="neutral">End: {date(end)}</Badge>}
      </>
    ),
  },
  {
    title: 'Status',
    cell: ({ status, next }) => (
      <>
        <Status of={status} />{' '}
        {next && (
          <span class="muted wide">
            to be {next.status} on <Time at={next.at} format={date} />
          </span>
        )}
      </>
    ),
  },
  { title: 'Plan', wide: true, cell: ({ plan }) => plan },
  { title: 'Pays', wide: true, cell: ({ payment }) => (payment === 'balance' ? 'From a balance' : 'By invoice') },
  { title: 'Time zone', wide: true, cell: ({ timeZone }) => <span class="muted">{timeZone}</span> },
  { title: 'Invoices', number: true, wide: true, cell: ({ invoices }) => figure(invoices) },
  { title: 'Not yet due', number: true, wide: true, cell: ({ upcoming, currency }) => amount(upcoming, currency) },
  { title: 'Balance', number: true, cell: ({ balance, currency }) => amount(balance, currency) },
];

export function AccountsPage() {
  const { search = '', status, cursor } = useRoute().query;
  const page = useLive<AccountPage>(apiUrl(['accounts'], { search, status, cursor, limit: PAGE_SIZE }), { keep: true });
  const counts: Record<string, number> = page.data?.counts ?? {};
  const filter = (label: string, key?: string) =>
    [
      key && key in counts ? `${label} ${figure(counts[key] ?? 0)}` : label,
      here({ status: key, cursor: undefined }),
      status === key,
    ] as const;
  return (
    <>
      <Heading title="Accounts" />
      <section class="card" aria-label="Accounts">
        <header class="row spread">
          <Search label="Search accounts" search={search} />
          <Choices
            look="segments"
            label="Status"
            links={[filter('All'), ...Object.keys(STATUSES).map((key) => filter(words(key), key))]}
          />
        </header>
        <Loaded from={page}>
          {({ accounts, total, next }) => (
            <>
              {accounts.length > 0 ? (
                <Table label="Accounts" columns={COLUMNS} rows={accounts} />
              ) : search || status || cursor ? (
                <Empty title="No account matches">
                  <a href={href(['accounts'])}>Show all accounts</a>
                </Empty>
              ) : (
                <Empty title="No accounts yet">An account opens with its configuration or its first event.</Empty>
              )}
              <Pager next={next}>{total > 0 && plural(total, 'account')}</Pager>
            </>
          )}
        </Loaded>
      </section>
    </>
  );
}
