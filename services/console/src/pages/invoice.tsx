import type { AccountSummary, InvoiceEvent } from '@meterline/api/responses';
import type { Invoice } from '@meterline/contracts';
import { useState } from 'preact/hooks';
import { accountUrl, asApiError, download, useApi, type ApiError } from '../api.ts';
import { money, period } from '../format.ts';
import { href } from '../router.ts';
import { Lines } from '../ui/lines.tsx';
import { Failure, Loaded } from '../ui/loaded.tsx';
import { Card, Heading, NoSuchPage, type Link } from '../ui/parts.tsx';
import { ExplanationPage } from './explanation.tsx';
import { Corrects, termsOf } from './invoices.tsx';

function InvoicePage({ account, invoice, crumbs }: { account: string; invoice: Invoice; crumbs: Link[] }) {
  const { number, total, currency, periodStart, periodEnd } = invoice;
  const [error, setError] = useState<ApiError | undefined>(undefined);
  const save = (extension: string, ...path: string[]) =>
    download(accountUrl(account, ['invoices', number, ...path]), `invoice-${account}-${number}.${extension}`).then(
      () => setError(undefined),
      (failure: unknown) => setError(asApiError(failure)),
    );
  const actions = (
    <>
      <button onClick={() => save('html', 'html')}>Download to print</button>
      <button onClick={() => save('json')}>Download JSON</button>
    </>
  );
  return (
    <>
      <Heading title={`Invoice ${number}`} crumbs={crumbs} badge={<Corrects invoice={invoice} />} actions={actions}>
        {money(total, currency)} for {period(periodStart, periodEnd)} · {termsOf(invoice)}
      </Heading>
      {error && <Failure error={error} />}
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
