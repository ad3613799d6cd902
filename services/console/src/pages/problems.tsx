import type { Origin, RejectedEvent } from '@meterline/contracts';
import type { ProblemGroup, ProblemGroups, RecentRejections } from '@meterline/contracts/responses';
import { useState } from 'preact/hooks';
import { apiUrl, useApi } from '../api.ts';
import { date, dateTime, figure, offset, plural } from '../format.ts';
import { useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { AccountLink, Badge, Empty, Filters, Heading } from '../ui/parts.tsx';

const ORIGINALS_SHOWN = 5;

const placeOf = (origin: Origin) =>
  'file' in origin
    ? `${origin.file}, line ${origin.line}`
    : `${origin.topic}, partition ${origin.partition}, offset ${origin.offset}`;

function Original({
  of: { reason, origin, partial, original, originalEncoding, truncated, headers },
}: {
  of: RejectedEvent;
}) {
  const notes = [
    `From ${placeOf(origin)}`,
    partial && 'billed in part',
    originalEncoding === 'base64' && 'in base64',
    truncated && 'cut short',
  ];
  return (
    <div class="original">
      <small>
        {notes.filter(Boolean).join(', ')}: {reason}
      </small>
      {headers && <pre tabIndex={0}>{JSON.stringify(headers, null, 2)}</pre>}
      <pre tabIndex={0}>{original}</pre>
    </div>
  );
}

function Originals({ code, account }: { code: string; account: string | undefined }) {
  const [open, setOpen] = useState(false);
  const latest = useApi<RecentRejections>(
    open ? apiUrl(['rejected'], { code, account, limit: ORIGINALS_SHOWN }) : undefined,
  );
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>The latest originals</summary>
      {open && <Loaded from={latest}>{({ events }) => events.map(({ data }) => <Original of={data} />)}</Loaded>}
    </details>
  );
}

/** An event from before the clock had started has the epoch for its time, which is not shown. */
function Group({ of, account }: { of: ProblemGroup; account: string | undefined }) {
  const { type, code, sku, count, accounts, accountCount, lastAt, example, remedy } = of;
  const rejected = type === 'event.rejected';
  return (
    <li>
      <div class="row spread">
        <span class="row">
          <Badge tone={rejected ? 'bad' : 'warn'}>{code}</Badge>
          <strong class="name">
            {plural(count, rejected ? 'rejected event' : 'warning')}
            {sku !== null && ` about ${sku}`}
          </strong>
        </span>
        {Date.parse(lastAt) > 0 && (
          <small>Latest: {rejected ? `${dateTime(lastAt)} ${offset(lastAt)}` : date(lastAt)}</small>
        )}
      </div>
      <p class="muted name">{example}</p>
      <p>
        <strong>Remedy:</strong> {remedy}
      </p>
      {accountCount > 0 && (
        <p class="name">
          {accounts.map((name, index) => [index > 0 && ', ', <AccountLink to={name} />])}
          {accountCount > accounts.length && ` and ${figure(accountCount - accounts.length)} more`}
        </p>
      )}
      {rejected && <Originals code={code} account={account} />}
    </li>
  );
}

export function ProblemsPage() {
  const { account } = useRoute().query;
  const problems = useLive<ProblemGroups>(apiUrl(['problems'], { account }));
  return (
    <>
      <Heading title="Problems" actions={<Filters of={{ account }} />}>
        What could not be billed as it came, by cause.
      </Heading>
      <div class="card">
        <Loaded from={problems}>
          {({ groups }) =>
            groups.length === 0 ? (
              <Empty title="No problems">
                Rejected events and warnings are listed here, with what to do about them.
              </Empty>
            ) : (
              <ol class="entries">
                {groups.map((group) => (
                  <Group key={`${group.code} ${group.sku}`} of={group} account={account} />
                ))}
              </ol>
            )
          }
        </Loaded>
      </div>
    </>
  );
}
