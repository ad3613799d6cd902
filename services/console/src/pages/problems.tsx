import type { UnpricedSkus } from '@meterline/api/responses';
import type { Origin, RejectedEvent, RejectionEvent, WarningEvent } from '@meterline/contracts';
import type { ComponentChildren } from 'preact';
import { apiUrl } from '../api.ts';
import { dateTime, figure, offset, plural } from '../format.ts';
import { href } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Badge, Choices, Empty, Heading, NoSuchPage } from '../ui/parts.tsx';
import { Table } from '../ui/table.tsx';

const EVENTS_LISTED = 200;

const accountLink = (account: string) => <a href={href(['accounts', account])}>{account}</a>;

const placeOf = (origin: Origin) =>
  'file' in origin
    ? `${origin.file}, line ${origin.line}`
    : `${origin.topic}, partition ${origin.partition}, offset ${origin.offset}`;

function Original({ of: { original, originalEncoding, truncated, headers } }: { of: RejectedEvent }) {
  return (
    <details>
      <summary>
        The original{originalEncoding === 'base64' && ', in base64'}
        {truncated && ', cut short'}
      </summary>
      {headers && <pre tabIndex={0}>{JSON.stringify(headers, null, 2)}</pre>}
      <pre tabIndex={0}>{original}</pre>
    </details>
  );
}

/** An event from before the clock had started has the epoch for its time, which is not shown. */
function Entry({ event }: { event: RejectionEvent | WarningEvent }) {
  const rejected = event.type === 'event.rejected';
  return (
    <li>
      <div class="row spread">
        <span class="row">
          <Badge tone={rejected ? 'bad' : 'warn'}>{event.data.code}</Badge>
          {rejected && event.data.partial && <Badge tone="neutral">In part</Badge>}
          {event.subject && <span class="name">{accountLink(event.subject)}</span>}
        </span>
        {Date.parse(event.time) > 0 && (
          <small>
            {dateTime(event.time)} {offset(event.time)}
          </small>
        )}
      </div>
      <p>{rejected ? event.data.reason : event.data.message}</p>
      {rejected && <small>From {placeOf(event.data.origin)}</small>}
      {rejected && <Original of={event.data} />}
    </li>
  );
}

function Events({ route, children: empty }: { route: string; children: ComponentChildren }) {
  const recent = useLive<{ events: (RejectionEvent | WarningEvent)[] }>(apiUrl([route], { limit: EVENTS_LISTED }));
  return (
    <Loaded from={recent}>
      {({ events }) =>
        events.length === 0 ? (
          empty
        ) : (
          <>
            <ol class="entries">
              {events.map((event) => (
                <Entry key={event.id} event={event} />
              ))}
            </ol>
            <footer>The latest {plural(events.length, 'event')}, newest first</footer>
          </>
        )
      }
    </Loaded>
  );
}

const Rejected = () => (
  <Events route="rejected">
    <Empty title="No rejected events">
      An event that cannot be used is listed here, with the reason and its original bytes.
    </Empty>
  </Events>
);

const Warnings = () => (
  <Events route="warnings">
    <Empty title="No warnings">
      Unpriced usage, a state after a delete and an edit that came too late are listed here.
    </Empty>
  </Events>
);

function Unpriced() {
  const unpriced = useLive<UnpricedSkus>(apiUrl(['unpriced']));
  const usedBy = ({ accounts, accountCount }: UnpricedSkus['skus'][number]) => (
    <span class="name">
      {accounts.map((account, index) => [index > 0 && ', ', accountLink(account)])}
      {accountCount > accounts.length && ` and ${figure(accountCount - accounts.length)} more`}
    </span>
  );
  return (
    <Loaded from={unpriced}>
      {({ skus }) =>
        skus.length === 0 ? (
          <Empty title="All usage has a price">A SKU that is used before it has one is listed here.</Empty>
        ) : (
          <>
            <Table
              label="Unpriced SKUs"
              rows={skus}
              columns={[
                { title: 'SKU', cell: ({ sku }) => <strong>{sku}</strong> },
                { title: 'Used by', cell: usedBy },
                { title: 'Accounts', number: true, cell: ({ accountCount }) => figure(accountCount) },
              ]}
            />
            <footer>This usage is kept. Give the SKU a price in the configuration, and it is billed.</footer>
          </>
        )
      }
    </Loaded>
  );
}

const TABS = [
  ['Rejected events', 'rejected', Rejected],
  ['Unpriced SKUs', 'unpriced', Unpriced],
  ['Warnings', 'warnings', Warnings],
] as const;

export function ProblemsPage({ tab = 'rejected' }: { tab: string | undefined }) {
  const Tab = TABS.find(([, key]) => key === tab)?.[2] ?? NoSuchPage;
  return (
    <>
      <Heading title="Problems">What could not be billed as it came.</Heading>
      <Choices
        look="tabs"
        label="Problems"
        links={TABS.map(([label, key]) => [label, href(['problems', key]), key === tab])}
      />
      <div class="card">
        <Tab />
      </div>
    </>
  );
}
