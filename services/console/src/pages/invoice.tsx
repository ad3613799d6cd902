import type { Invoice, InvoiceEvent } from '@meterline/contracts';
import type { AccountSummary, Receivable, Receivables } from '@meterline/contracts/responses';
import { ActButton } from '../acts/dialog.tsx';
import { creditInvoice, recordPayment, reissueInvoice } from '../acts/money.ts';
import { accountUrl, useApi } from '../api.ts';
import { isNegative, isZero, money, period } from '../format.ts';
import { href } from '../router.ts';
import { useLive } from '../session.ts';
import { Download } from '../ui/download.tsx';
import { Lines } from '../ui/lines.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Card, Heading, InvoiceBadge, NoSuchPage, Notice, Stat, type Link } from '../ui/parts.tsx';
import { ExplanationPage } from './explanation.tsx';
import { Corrects, InvoiceLink, termsOf } from './invoices.tsx';

function Settlement({ account, of }: { account: string; of: Receivable }) {
  const { number, currency, total, paid, credited, writtenOff, remaining, status, replacedBy } = of;
  const payer = { account, currency };
  const isOwed = !isZero(remaining) && !isNegative(remaining);
  const canCredit = status !== 'credited' && !isZero(total) && !isNegative(total);
  return (
    <>
      {replacedBy && (
        <Notice tone="warn" title="This invoice was reissued.">
          It is replaced by <InvoiceLink account={account} number={replacedBy} />.
        </Notice>
      )}
      <dl class="stats small">
        <Stat label="Paid" value={money(paid, currency)} />
        <Stat
          label="Credited"
          value={money(credited, currency)}
          note={!isZero(writtenOff) && `${money(writtenOff, currency)} of it written off`}
        />
        <Stat label="Left to pay" value={money(remaining, currency)} tone={status === 'overdue' ? 'bad' : undefined} />
      </dl>
      <div class="row">
        {isOwed && <ActButton act={recordPayment(payer, { number, left: remaining })} />}
        {canCredit && <ActButton act={creditInvoice(payer, number, 'credit')} />}
        {canCredit && <ActButton act={creditInvoice(payer, number, 'void')} />}
        {isOwed && <ActButton act={creditInvoice(payer, number, 'writeOff')} />}
        {!replacedBy && <ActButton act={reissueInvoice(payer, number)} />}
      </div>
    </>
  );
}

function InvoicePage({ account, invoice, crumbs }: { account: string; invoice: Invoice; crumbs: Link[] }) {
  const { number, reference, total, currency, periodStart, periodEnd, replaces } = invoice;
  const receivable = useLive<Receivables>(
    accountUrl(account, ['receivables'], { cursor: number, limit: 1 }),
  ).data?.receivables.find((one) => one.number === number);
  const file = (extension: string, ...path: string[]) => ({
    url: accountUrl(account, ['invoices', number, ...path]),
    name: `${reference}.${extension}`,
  });
  const actions = (
    <>
      <Download {...file('pdf', 'pdf')}>Download PDF</Download>
      <Download {...file('html', 'html')}>HTML</Download>
      <Download {...file('json')}>JSON</Download>
    </>
  );
  const badge = (
    <>
      {receivable && <InvoiceBadge of={receivable.status} />}
      <Corrects invoice={invoice} />
    </>
  );
  return (
    <>
      <Heading title={`Invoice ${number}`} crumbs={crumbs} badge={badge} actions={actions}>
        <span class="name">{reference}</span> · {money(total, currency)} for {period(periodStart, periodEnd)} ·{' '}
        {termsOf(invoice)}
        {replaces && [' · Replaces ', <InvoiceLink account={account} number={replaces} />]}
      </Heading>
      {receivable && <Settlement account={account} of={receivable} />}
      <Card title="Lines" note="Each line and meter leads to how it was worked out.">
        <Lines
          bill={invoice}
          totalLabel="Total"
          linkTo={(line, sku) => href(['accounts', account, 'invoices', number, 'lines', line], { sku })}
        />
      </Card>
    </>
  );
}

interface InvoicePagesProps {
  account: AccountSummary;
  number: string;
  path: string[];
  crumbs: Link[];
}

export function InvoicePages({ account, number, path: [part, line], crumbs }: InvoicePagesProps) {
  const event = useApi<InvoiceEvent>(accountUrl(account.account, ['invoices', number]));
  const above: Link[] = [...crumbs, [`Invoice ${number}`, href(['accounts', account.account, 'invoices', number])]];
  return (
    <>
      {event.error && <Heading title={`Invoice ${number}`} crumbs={crumbs} />}
      <Loaded from={event}>
        {({ data: invoice }) => {
          if (!part) return <InvoicePage account={account.account} invoice={invoice} crumbs={crumbs} />;
          const found = part === 'lines' && invoice.lines[Number(line) - 1];
          return found ? (
            <ExplanationPage account={account} invoice={invoice} line={found} crumbs={above} />
          ) : (
            <NoSuchPage />
          );
        }}
      </Loaded>
    </>
  );
}
