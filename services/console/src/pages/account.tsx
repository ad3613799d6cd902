import type { AccountSummary } from '@meterline/api/responses';
import { accountUrl } from '../api.ts';
import { money } from '../format.ts';
import { href } from '../router.ts';
import { useLive, useSession } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Choices, Heading, NoSuchPage, Notice, Status, Time, type Link } from '../ui/parts.tsx';
import { InvoicePages } from './invoice.tsx';
import { InvoicesTab } from './invoices.tsx';
import { OverviewTab } from './overview.tsx';
import { PaymentsTab } from './payments.tsx';
import { RecordsTab } from './records.tsx';

const TABS = [
  ['Overview', undefined, OverviewTab],
  ['Records', 'records', RecordsTab],
  ['Invoices', 'invoices', InvoicesTab],
  ['Payments', 'payments', PaymentsTab],
] as const;

function Alerts({ account: { status, owed, currency, next, unpricedSkus } }: { account: AccountSummary }) {
  return (
    <>
      {status !== 'good' && (
        <Notice tone={status === 'grace' ? 'warn' : 'bad'} title={`${money(owed, currency)} is overdue.`}>
          {next ? (
            <>
              Unless it is paid, the account is {next.status} on <Time at={next.at} />.
            </>
          ) : (
            'The account has been released.'
          )}
        </Notice>
      )}
      {unpricedSkus.length > 0 && (
        <Notice tone="warn" title={`No price for ${unpricedSkus.join(', ')}.`}>
          This usage is kept, and is billed once it has a price.
        </Notice>
      )}
    </>
  );
}

function AccountPage({ account, path: [tab, number, ...rest] }: { account: AccountSummary; path: string[] }) {
  const { account: name, status, payment, currency, timeZone } = account;
  const crumbs: Link[] = useSession().account === null ? [['Accounts', href(['accounts'])]] : [];
  if (tab === 'invoices' && number) {
    const above: Link[] = [...crumbs, [name, href(['accounts', name])], ['Invoices', href(['accounts', name, tab])]];
    return <InvoicePages account={account} number={number} path={rest} crumbs={above} />;
  }
  const Tab = TABS.find(([, key]) => key === tab)?.[2] ?? NoSuchPage;
  return (
    <>
      <Heading title={name} crumbs={crumbs} badge={<Status of={status} />}>
        Pays {payment === 'balance' ? 'hourly from a balance' : 'by invoice'} in {currency} · Times are in {timeZone}
      </Heading>
      <Choices
        look="tabs"
        label="Account"
        links={TABS.map(([label, key]) => [label, href(['accounts', name, ...(key ? [key] : [])]), key === tab])}
      />
      <Alerts account={account} />
      <Tab account={account} />
    </>
  );
}

export function AccountPages({ name, path }: { name: string; path: string[] }) {
  const summary = useLive<AccountSummary>(accountUrl(name));
  return (
    <>
      {summary.error && !summary.data && <Heading title={name} />}
      <Loaded from={summary}>{(account) => <AccountPage account={account} path={path} />}</Loaded>
    </>
  );
}
