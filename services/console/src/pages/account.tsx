import type { AccountSummary } from '@meterline/contracts/responses';
import { ActButton } from '../acts/dialog.tsx';
import { addCharge, recordPayment, refundPayment } from '../acts/money.ts';
import { closeAccount } from '../acts/terms.ts';
import { accountUrl } from '../api.ts';
import { date, dateTime, money } from '../format.ts';
import { href } from '../router.ts';
import { useLive, useSession } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Choices, Heading, NoSuchPage, Notice, Status, Time, type Link } from '../ui/parts.tsx';
import { InvoicePages } from './invoice.tsx';
import { InvoicesTab } from './invoices.tsx';
import { JournalTab } from './journal.tsx';
import { OverviewTab } from './overview.tsx';
import { PaymentsTab } from './payments.tsx';
import { RecordsTab } from './records.tsx';
import { TermsTab } from './terms.tsx';
import { TimelineTab } from './timeline.tsx';

const TABS = [
  ['Overview', undefined, OverviewTab],
  ['Prices', 'prices', TermsTab],
  ['Records', 'records', RecordsTab],
  ['Invoices', 'invoices', InvoicesTab],
  ['Payments', 'payments', PaymentsTab],
  ['Journal', 'journal', JournalTab],
  ['Timeline', 'timeline', TimelineTab],
] as const;

function Standing({ account }: { account: AccountSummary }) {
  const { status, owed, currency, next, hold, unpricedSkus } = account;
  const isOperator = useSession().account === null;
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
      {hold && (
        <Notice
          tone="warn"
          title={hold.since ? `An invoice has been held since ${date(hold.since)}:` : 'The next invoice will be held:'}
        >
          <span class="name">{hold.cause}</span>
        </Notice>
      )}
      {isOperator && unpricedSkus.length > 0 && (
        <Notice tone="warn" title={`No price for ${unpricedSkus.join(', ')}.`}>
          This usage is kept, and is billed once it has a price.
        </Notice>
      )}
    </>
  );
}

function AccountPage({ account, path: [tab, number, ...rest] }: { account: AccountSummary; path: string[] }) {
  const { account: name, status, payment, currency, timeZone, plan, end } = account;
  const isOperator = useSession().account === null;
  const tabs = TABS.filter(([, key]) => isOperator || (key !== 'journal' && key !== 'timeline'));
  const crumbs: Link[] = isOperator ? [['Accounts', href(['accounts'])]] : [];
  if (tab === 'invoices' && number) {
    const above: Link[] = [...crumbs, [name, href(['accounts', name])], ['Invoices', href(['accounts', name, tab])]];
    return <InvoicePages account={account} number={number} path={rest} crumbs={above} />;
  }
  const Tab = tabs.find(([, key]) => key === tab)?.[2] ?? NoSuchPage;
  const actions = (
    <>
      <ActButton act={recordPayment(account)} />
      <ActButton act={refundPayment(account)} />
      <ActButton act={addCharge(account)} />
      {end === null && <ActButton act={closeAccount(name)} />}
    </>
  );
  return (
    <>
      <Heading title={name} crumbs={crumbs} badge={<Status of={status} />} actions={actions}>
        {plan !== null && `Plan ${plan} · `}
        Pays {payment === 'balance' ? 'hourly from a balance' : 'by invoice'} in {currency} · Times are in {timeZone}
        {end && ` · End: ${dateTime(end)}`}
      </Heading>
      <Choices
        look="tabs"
        label="Account"
        links={tabs.map(([label, key]) => [label, href(['accounts', name, ...(key ? [key] : [])]), key === tab])}
      />
      <Standing account={account} />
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
