import type { Invoice } from '@meterline/contracts';
import type { AccountSummary, CreditNotePage, Receivable, Receivables } from '@meterline/contracts/responses';
import { accountUrl } from '../api.ts';
import { date, isNegative, isZero, money, period } from '../format.ts';
import { href, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Download } from '../ui/download.tsx';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Badge, Card, Empty, InvoiceBadge } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';

export function termsOf({ total, payment, dueAt }: Invoice): string {
  if (isNegative(total)) return 'Owed to the account';
  return payment === 'balance' ? 'Taken from the balance' : `Due ${date(dueAt)}`;
}

export const Corrects = ({ invoice }: { invoice: Invoice }) =>
  invoice.lines.some(({ correctsPeriod }) => correctsPeriod) ? (
    <Badge tone="neutral">Corrects an earlier period</Badge>
  ) : null;

export const InvoiceLink = ({ account, number }: { account: string; number: number }) => (
  <a href={href(['accounts', account, 'invoices', number])}>invoice {number}</a>
);

/** An invoice's status in a list, with what replaced it or how much of it was written off. */
export function InvoiceState({ account, of }: { account: string; of: Receivable }) {
  const { status, writtenOff, replacedBy, replaces, currency } = of;
  return (
    <>
      <InvoiceBadge of={status} />
      {replacedBy && (
        <small>
          Replaced by <InvoiceLink account={account} number={replacedBy} />
        </small>
      )}
      {replaces && (
        <small>
          Replaces <InvoiceLink account={account} number={replaces} />
        </small>
      )}
      {!isZero(writtenOff) && <small>{money(writtenOff, currency)} written off</small>}
    </>
  );
}

export function Pdf({
  account,
  kind,
  number,
  reference,
}: {
  account: string;
  kind: 'invoices' | 'credit-notes';
  number: number;
  reference: string;
}) {
  return (
    <Download url={accountUrl(account, [kind, number, 'pdf'])} name={`${reference}.pdf`} label={`PDF of ${reference}`}>
      PDF
    </Download>
  );
}

function CreditNotes({ account }: { account: string }) {
  const page = useLive<CreditNotePage>(accountUrl(account, ['credit-notes'], { cursor: useRoute().query.notes }));
  return (
    <Card title="Credit notes">
      <Loaded from={page}>
        {({ creditNotes, next }) => (
          <>
            <Table
              label="Credit notes"
              rows={creditNotes.map(({ data }) => data)}
              columns={[
                {
                  title: 'Credit note',
                  cell: ({ reference, issuedAt }) => (
                    <>
                      {reference}
                      <small>{date(issuedAt)}</small>
                    </>
                  ),
                },
                {
                  title: 'For',
                  cell: ({ invoice }) => (
                    <a href={href(['accounts', account, 'invoices', invoice])}>Invoice {invoice}</a>
                  ),
                },
                {
                  title: 'Reason',
                  wide: true,
                  cell: ({ reason, writeOff }) => (writeOff ? `Written off: ${reason}` : reason),
                },
                {
                  title: 'Total',
                  number: true,
                  cell: ({ total, currency }) => <strong>{money(total, currency)}</strong>,
                },
                { title: 'PDF', action: true, cell: (note) => <Pdf account={account} kind="credit-notes" {...note} /> },
              ]}
            />
            <Pager name="notes" next={next} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function InvoicesTab({ account: { account, creditNotes } }: { account: AccountSummary }) {
  const page = useLive<Receivables>(accountUrl(account, ['receivables'], { cursor: useRoute().query.cursor }));
  const statement = (
    <Download url={accountUrl(account, ['statement.csv'])} name={`statement-${account}.csv`}>
      Statement as CSV
    </Download>
  );
  return (
    <>
      <Card title="Invoices" actions={statement}>
        <Loaded from={page}>
          {({ receivables, next }) =>
            receivables.length > 0 ? (
              <>
                <Table
                  label="Invoices"
                  rows={receivables}
                  columns={[
                    {
                      title: 'Invoice',
                      cell: ({ number, periodStart, periodEnd }) => (
                        <>
                          <a href={href(['accounts', account, 'invoices', number])}>Invoice {number}</a>
                          <small>{period(periodStart, periodEnd)}</small>
                        </>
                      ),
                    },
                    { title: 'Status', cell: (invoice) => <InvoiceState account={account} of={invoice} /> },
                    { title: 'Due', wide: true, cell: ({ dueAt }) => date(dueAt) },
                    {
                      title: 'Left to pay',
                      number: true,
                      wide: true,
                      cell: ({ remaining, currency }) => money(remaining, currency),
                    },
                    {
                      title: 'Total',
                      number: true,
                      cell: ({ total, currency }) => <strong>{money(total, currency)}</strong>,
                    },
                    {
                      title: 'PDF',
                      action: true,
                      cell: (invoice) => <Pdf account={account} kind="invoices" {...invoice} />,
                    },
                  ]}
                />
                <Pager next={next} />
              </>
            ) : (
              <Empty title="No invoices yet">The first is issued when the account's first billing period closes.</Empty>
            )
          }
        </Loaded>
      </Card>
      {creditNotes > 0 && <CreditNotes account={account} />}
    </>
  );
}
