import type { DraftPage, DraftRow } from '@meterline/contracts/responses';
import { useEffect } from 'preact/hooks';
import { HoldButton } from '../acts/hold-button.tsx';
import { apiUrl } from '../api.ts';
import { dateTime, day, figure, money, offset, period, plural, words } from '../format.ts';
import { here, href, useRoute, type Query } from '../router.ts';
import { useLive, useSession } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { AccountLink, Badge, Choices, Empty, Heading } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

const SCAN_REFRESH_MS = 2000;

/** The server works through the accounts in the background, so an answer can be partial at first. */
export function useDrafts(query: Query) {
  const page = useLive<DraftPage>(apiUrl(['drafts'], query), { keep: true });
  useEffect(() => {
    if (!page.data || page.data.surveyed >= page.data.of) return;
    const timer = setTimeout(page.retry, SCAN_REFRESH_MS);
    return () => clearTimeout(timer);
  }, [page.data]);
  return page;
}

function Findings({ account, hold, comingHold, jump, unpricedSkus, problems }: DraftRow) {
  const others = problems.filter((code) => code !== 'unpriced');
  const cause = hold?.cause ?? comingHold;
  if (cause === null && !jump && unpricedSkus.length + others.length === 0) return <span class="muted">Nothing</span>;
  return (
    <>
      <span class="row">
        {cause !== null && <Badge tone="warn">{hold?.since ? `Held since ${day(hold.since)}` : 'To be held'}</Badge>}
        {unpricedSkus.length > 0 && <Badge tone="bad">Unpriced usage</Badge>}
        {jump && <Badge tone="warn">A jump</Badge>}
        {others.map((code) => (
          <a href={href(['problems'], { account })}>{words(code)}</a>
        ))}
      </span>
      {cause !== null && <small class="name">{cause}</small>}
    </>
  );
}

const ACT_COLUMN: Column<DraftRow> = {
  title: 'Hold or approve',
  action: true,
  wide: true,
  cell: (row) => row.isNext && <HoldButton {...row} />,
};

const COLUMNS: Column<DraftRow>[] = [
  {
    title: 'Account',
    cell: ({ account, state, periodStart, periodEnd }) => (
      <>
        <AccountLink to={account} />
        <small>
          {period(periodStart, periodEnd)}
          {state === 'open' && ', so far'}
        </small>
      </>
    ),
  },
  { title: 'What looks wrong', cell: (row) => <Findings {...row} /> },
  {
    title: 'Last invoice',
    number: true,
    wide: true,
    cell: ({ lastTotal, currency }) => (lastTotal === null ? '–' : money(lastTotal, currency)),
  },
  { title: 'Total', number: true, cell: ({ total, currency }) => <strong>{money(total, currency)}</strong> },
];

export function DraftsPage() {
  const { state, flagged, cursor } = useRoute().query;
  const { mode, scopes } = useSession();
  const columns = scopes.includes('admin') ? [...COLUMNS, ACT_COLUMN] : COLUMNS;
  const page = useDrafts({ state, flagged, cursor });
  const choice = (label: string, query: Query, current: boolean) =>
    [label, here({ ...query, cursor: undefined }), current] as const;
  return (
    <>
      <Heading title="Drafts">
        The bills that are not invoiced yet: first the held ones, then those in which something looks wrong.
      </Heading>
      <section class="card" aria-label="Drafts">
        <header class="row spread">
          <Choices
            look="segments"
            label="Period"
            links={[
              choice('All', { state: undefined }, !state),
              choice('Ended', { state: 'ended' }, state === 'ended'),
              choice('Open', { state: 'open' }, state === 'open'),
            ]}
          />
          <Choices
            look="segments"
            label="Findings"
            links={[
              choice('Any', { flagged: undefined }, !flagged),
              choice('To look at', { flagged: 'true' }, Boolean(flagged)),
            ]}
          />
        </header>
        <Loaded from={page}>
          {({ drafts, total, next, asOf, surveyed, of }) => (
            <>
              {drafts.length > 0 ? (
                <Table label="Drafts" columns={columns} rows={drafts} />
              ) : (
                <Empty title="No draft matches" />
              )}
              <Pager next={next}>
                {plural(total, 'draft')}
                {mode === 'deployment' && `, as of ${dateTime(asOf)} ${offset(asOf)}`}
                {surveyed < of && `. ${figure(surveyed)} of ${plural(of, 'account')} are read so far`}
              </Pager>
            </>
          )}
        </Loaded>
      </section>
    </>
  );
}
