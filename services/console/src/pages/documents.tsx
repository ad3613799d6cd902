import type { DocumentPage, DocumentRow, Finance } from '@meterline/contracts/responses';
import { apiUrl } from '../api.ts';
import { date, money, month, plural, words } from '../format.ts';
import { here, href, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Download } from '../ui/download.tsx';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { AccountLink, Badge, Empty, Heading, INVOICE_TONES, Picker } from '../ui/parts.tsx';
import { Search } from '../ui/search.tsx';
import { Table, type Column } from '../ui/table.tsx';
import { InvoiceState, Pdf } from './invoices.tsx';

const PAGE_SIZE = 25;
const CREDIT_NOTES = 'credit_note';

const STATUSES = [
  ['', 'Any status'],
  ['open,overdue', 'Unpaid'],
  ...Object.keys(INVOICE_TONES).map((status) => [status, words(status)] as const),
  [CREDIT_NOTES, 'Credit notes'],
] as const;

function columnsOf(sort: string | undefined, order: string | undefined): Column<DocumentRow>[] {
  const by = (key: string, first: 'asc' | 'desc'): Pick<Column<DocumentRow>, 'sort'> => {
    const current = sort === key ? (order ?? 'desc') : undefined;
    const next = current ? (current === 'asc' ? 'desc' : 'asc') : first;
    return {
      sort: {
        href: here({ sort: key, order: next, cursor: undefined }),
        order: (current && (current === 'asc' ? 'ascending' : 'descending')) || undefined,
      },
    };
  };
  return [
    {
      title: 'Account',
      ...by('account', 'asc'),
      cell: (row) => (
        <>
          <AccountLink to={row.account} />
          <small>
            <a
              class="muted"
              href={href(['accounts', row.account, 'invoices', row.kind === 'invoice' ? row.number : row.invoice])}
            >
              {row.reference}
            </a>
          </small>
        </>
      ),
    },
    {
      title: 'Status',
      cell: (row) =>
        row.kind === 'invoice' ? (
          <InvoiceState account={row.account} of={row} />
        ) : (
          <Badge tone="neutral">Credit note</Badge>
        ),
    },
    { title: 'Issued', ...by('date', 'desc'), wide: true, cell: ({ issuedAt }) => date(issuedAt) },
    { title: 'Due', wide: true, cell: (row) => row.kind === 'invoice' && date(row.dueAt) },
    {
      title: 'Left to pay',
      ...by('remaining', 'desc'),
      number: true,
      wide: true,
      cell: (row) => row.kind === 'invoice' && money(row.remaining, row.currency),
    },
    {
      title: 'Total',
      ...by('total', 'desc'),
      number: true,
      cell: ({ kind, total, currency }) => <strong>{money(kind === 'invoice' ? total : `-${total}`, currency)}</strong>,
    },
    {
      title: 'PDF',
      action: true,
      wide: true,
      cell: (row) => <Pdf {...row} kind={row.kind === 'invoice' ? 'invoices' : 'credit-notes'} />,
    },
  ];
}

/** Every account's invoices and credit notes. */
export function DocumentsPage() {
  const { search = '', status = '', period = '', currency = '', sort, order, cursor } = useRoute().query;
  const kind = status === CREDIT_NOTES ? CREDIT_NOTES : status ? 'invoice' : 'all';
  const filters = { search, period, currency, sort, order, kind, status: kind === 'invoice' ? status : undefined };
  const page = useLive<DocumentPage>(apiUrl(['invoices'], { ...filters, cursor, limit: PAGE_SIZE }), { keep: true });
  const months = useLive<Finance>(apiUrl(['finance'])).data?.months ?? [];
  const offered = (chosen: string, values: string[]) => [...new Set([...values, chosen])].filter(Boolean);
  const currencies = offered(
    currency,
    months.map((one) => one.currency),
  ).sort();
  const periods = offered(
    period,
    months.map((one) => one.period),
  );
  return (
    <>
      <Heading
        title="Invoices"
        actions={
          <Download url={apiUrl(['invoices.csv'], filters)} name="invoices.csv">
            Download CSV
          </Download>
        }
      />
      <section class="card" aria-label="Invoices">
        <header class="row spread">
          <Search label="Search by account or reference" search={search} />
          <div class="row">
            <Picker label="Status" name="status" value={status} options={STATUSES} />
            <Picker
              label="Period"
              name="period"
              value={period}
              options={[['', 'Any period'], ...periods.map((one) => [one, month(one)] as const)]}
            />
            <Picker
              label="Currency"
              name="currency"
              value={currency}
              options={[['', 'Any currency'], ...currencies.map((one) => [one, one] as const)]}
            />
          </div>
        </header>
        <Loaded from={page}>
          {({ documents, total, next }) => (
            <>
              {documents.length > 0 ? (
                <Table label="Invoices" columns={columnsOf(sort, order)} rows={documents} />
              ) : (
                <Empty title="No invoice matches" />
              )}
              <Pager next={next}>{total > 0 && plural(total, 'document')}</Pager>
            </>
          )}
        </Loaded>
      </section>
    </>
  );
}
