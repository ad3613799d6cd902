import { Zone, formatDate, parseDate, parseInstant } from '@meterline/calendar';
import type { UsageRecord } from '@meterline/contracts';
import type { AccountSummary, RecordPage, Usage } from '@meterline/contracts/responses';
import type { ComponentChildren } from 'preact';
import { accountUrl } from '../api.ts';
import { secondsOf, type Span } from '../charts/slots.ts';
import { UsageChart } from '../charts/usage-chart.tsx';
import { date, figure, minute, money, offset, second } from '../format.ts';
import { here, useRoute } from '../router.ts';
import { useLive } from '../session.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Badge, Card, Empty, Filters, Price, Quantity, Step } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

const PAGE_SIZE = 50;

type Entry = UsageRecord & { settled: boolean };

const clock = (instant: string) => (second(instant).endsWith(':00') ? minute(instant) : second(instant));
const narrowed = (filter: Record<string, string>) => here({ ...filter, cursor: undefined });

/** The most decimals that any amount needs, so that their points line up. */
const decimalsOf = (hours: RecordPage['hours']) =>
  Math.max(
    ...hours.flatMap(({ records }) => records.map(({ amount }) => /\.(\d*[1-9])/.exec(amount ?? '')?.[1]?.length ?? 0)),
  );

const columnsOf = (currency: string, decimals: number): Column<Entry>[] => [
  {
    title: 'Resource',
    cell: ({ resource, sku, state }) => (
      <>
        {resource ? <a href={narrowed({ resource })}>{resource}</a> : <span class="muted">None</span>}{' '}
        {state === 'stopped' && <Badge tone="neutral">Stopped</Badge>}
        <span class="narrow">
          <small>{sku}</small>
        </span>
      </>
    ),
  },
  { title: 'SKU', wide: true, cell: ({ sku }) => <a href={narrowed({ sku })}>{sku}</a> },
  {
    title: 'Time',
    cell: ({ start, end, settled }) => (
      <>
        <time dateTime={start} title={offset(start)}>
          {clock(start)}–{clock(end)}
        </time>{' '}
        {!settled && <Badge tone="neutral">Open</Badge>}
      </>
    ),
  },
  { title: 'Seconds', number: true, wide: true, cell: ({ seconds }) => (seconds ? figure(seconds) : '') },
  { title: 'Quantity', number: true, cell: ({ quantity }) => <Quantity of={quantity} /> },
  {
    title: 'Unit price',
    number: true,
    wide: true,
    cell: ({ unitPrice }) => unitPrice && <Price of={unitPrice} currency={currency} />,
  },
  {
    title: 'Amount',
    number: true,
    cell: ({ amount }) => (amount === null ? <Badge tone="warn">No price</Badge> : money(amount, currency, decimals)),
  },
];

function Records({
  account,
  span,
  title,
  actions,
}: {
  account: AccountSummary;
  span: Span;
  title: string;
  actions: ComponentChildren;
}) {
  const { sku, resource, cursor } = useRoute().query;
  const query = { from: span.start, to: span.end, sku, resource, cursor, limit: PAGE_SIZE };
  const page = useLive<RecordPage>(accountUrl(account.account, ['records'], query));
  return (
    <Card
      title={title}
      note="As they stand now, at list price. The unit price of time is by the hour."
      actions={actions}
    >
      <Loaded from={page}>
        {({ hours, next }) => (
          <>
            {hours.length > 0 ? (
              <Table
                label="Records"
                columns={columnsOf(account.currency, decimalsOf(hours))}
                rows={hours.flatMap(({ records, settled }) => records.map((record) => ({ ...record, settled })))}
              />
            ) : (
              <Empty title="No records">Nothing matches, or these hours are older than those that are kept.</Empty>
            )}
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

function DayPicker({ day }: { day: number }) {
  const dayLink = (text: string) => here({ day: text, hour: undefined, cursor: undefined });
  return (
    <>
      <Step to={dayLink(formatDate(day - 1))}>Earlier</Step>
      <input
        type="date"
        aria-label="Day"
        min="2000-01-01"
        max="2099-12-31"
        value={formatDate(day)}
        onChange={({ currentTarget: input }) =>
          input.value && input.validity.valid && location.assign(dayLink(input.value))
        }
      />
      <Step to={dayLink(formatDate(day + 1))}>Later</Step>
    </>
  );
}

/** One day's hours, and the records of that day or of one of its hours. It opens on the latest day with settled usage. */
export function RecordsTab({ account }: { account: AccountSummary }) {
  const { query } = useRoute();
  const zone = Zone.named(account.timeZone);
  const at = parseInstant(query.hour ?? '');
  const latest = account.settledThrough ? secondsOf(account.settledThrough) - 1 : Math.floor(Date.now() / 1000);
  const day = at === undefined ? (parseDate(query.day ?? '') ?? zone.dayAt(latest)) : zone.dayAt(at);
  const whole = { start: zone.format(zone.startOfDay(day)), end: zone.format(zone.startOfDay(day + 1)) };
  const span = at === undefined ? whole : { start: zone.format(at), end: zone.format(at + 1) };
  const usage = useLive<Usage>(
    accountUrl(account.account, ['usage'], { granularity: 'hour', from: whole.start, to: whole.end }),
  );
  const actions = (
    <>
      <Filters of={{ sku: query.sku, resource: query.resource }} />
      {at !== undefined && (
        <Step to={here({ hour: undefined, cursor: undefined, day: formatDate(day) })}>Whole day</Step>
      )}
    </>
  );
  return (
    <>
      <Card title={date(whole.start)} note="All resources. A bar picks its hour." actions={<DayPicker day={day} />}>
        <Loaded from={usage}>
          {(data) => (
            <UsageChart
              account={account.account}
              usage={data}
              span={whole}
              step="hour"
              pickedAt={at}
              sku={query.sku}
              heightPx={160}
            />
          )}
        </Loaded>
      </Card>
      <Records
        account={account}
        span={span}
        actions={actions}
        title={at === undefined ? 'Records of the day' : `Records from ${minute(span.start)} ${offset(span.start)}`}
      />
    </>
  );
}
