import type { AccountSummary, InvoicePage } from '@meterline/api/responses';
import type { Invoice } from '@meterline/contracts';
import { accountUrl } from '../api.ts';
import { date, isNegative, money, period } from '../format.ts';
import { href, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Badge, Card, Empty } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

export function termsOf({ total, payment, dueAt }: Invoice): string {
  if (isNegative(total)) return 'Owed to the account';
  return payment === 'balance' ? 'Taken from the balance' : `Due ${date(dueAt)}`;
}

export const Corrects = ({ invoice }: { invoice: Invoice }) =>
  invoice.lines.some(({ correctsPeriod }) => correctsPeriod) ? (
    <Badge tone="neutral">Corrects an earlier period</Badge>
  ) : null;

export function InvoicesTab({ account: { account } }: { account: AccountSummary }) {
  const page = useLive<InvoicePage>(accountUrl(account, ['invoices'], { cursor: useRoute().query.cursor }));
  const columns: Column<Invoice>[] = [
    {
      title: 'Invoice',
      cell: ({ number }) => <a href={href(['accounts', account, 'invoices', number])}>Invoice {number}</a>,
    },
    {
      title: 'Period',
      cell: (invoice) => (
        <>
          {period(invoice.periodStart, invoice.periodEnd)} <Corrects invoice={invoice} />
        </>
      ),
    },
    { title: 'Terms', wide: true, cell: termsOf },
    { title: 'Total', number: true, cell: ({ total, currency }) => <strong>{money(total, currency)}</strong> },
  ];
  return (
    <Card title="Invoices">
      <Loaded from={page}>
        {({ invoices, next }) =>
          invoices.length > 0 ? (
            <>
              <Table label="Invoices" columns={columns} rows={invoices.map(({ data }) => data)} />
              <Pager next={next} />
            </>
          ) : (
            <Empty title="No invoices yet">The first is issued when the account's first billing period closes.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}
