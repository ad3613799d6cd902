import type { Invoice, InvoiceLine } from '@meterline/contracts';
import type { AccountSummary, Explanation, ExplanationRow, MeterExplanation } from '@meterline/contracts/responses';
import { accountUrl, useApi } from '../api.ts';
import { Chart } from '../charts/chart.tsx';
import { slotAt, tile } from '../charts/slots.ts';
import { brief, figure, money, period, plural } from '../format.ts';
import { here, href, useRoute } from '../router.ts';
import { Loaded, Pager } from '../ui/loaded.tsx';
import { Badge, Card, Choices, Filters, Heading, Notice, Price, Quantity, Time, type Link } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

const HOURS_PER_PAGE = 12;
const RESOURCES_LISTED = 50;

interface MeterProps {
  account: AccountSummary;
  line: InvoiceLine;
  meter: MeterExplanation;
  currency: string;
}

function Rows({ rows, currency, total }: { rows: ExplanationRow[]; currency: string; total: string | undefined }) {
  return (
    <Table
      label="Steps"
      rows={rows}
      {...(total !== undefined && { total: ['Billed', money(total, currency)] as const })}
      columns={[
        { title: 'Step', cell: ({ description }) => description },
        { title: 'Quantity', number: true, cell: ({ quantity }) => quantity && <Quantity of={quantity} /> },
        {
          title: 'Unit price',
          number: true,
          wide: true,
          cell: ({ unitPrice }) => unitPrice && <Price of={unitPrice} currency={currency} />,
        },
        { title: 'Amount', number: true, cell: ({ amount }) => money(amount, currency) },
      ]}
    />
  );
}

const shareColumns = ({ meter, currency }: MeterProps): Column<{ quantity: string; amount: string }>[] => [
  { title: meter.unit, number: true, cell: ({ quantity }) => <Quantity of={quantity} /> },
  { title: 'At list price', number: true, cell: ({ amount }) => money(amount, currency) },
];

function Resources(props: MeterProps) {
  const { sku, resources, otherResources: others } = props.meter;
  const name = ({ resource }: { resource: string }) =>
    resource ? (
      <a href={here({ sku, resource, cursor: undefined })}>{resource}</a>
    ) : (
      <span class="muted">No resource named</span>
    );
  return (
    <Card title="Resources" note="The costliest first.">
      <Table label="Resources" rows={resources} columns={[{ title: 'Resource', cell: name }, ...shareColumns(props)]} />
      {others && (
        <footer>
          And {figure(others.count)} more: {brief(others.quantity)} {props.meter.unit},{' '}
          {money(others.amount, props.currency)}
        </footer>
      )}
    </Card>
  );
}

function Hours(props: MeterProps & { linkTo: (hour: string) => string }) {
  const hours = props.meter.hours ?? [];
  const first = Math.max(0, Math.floor(Number(useRoute().query.cursor)) || 0);
  const when = ({ start, revision }: (typeof hours)[number]) => (
    <>
      <a href={props.linkTo(start)}>
        <Time at={start} />
      </a>{' '}
      {revision ? <Badge tone="neutral">Revision {revision}</Badge> : null}
    </>
  );
  return (
    <Card title="Hours" note="An hour leads to its records.">
      <Table
        label="Hours"
        rows={hours.slice(first, first + HOURS_PER_PAGE)}
        columns={[{ title: 'Hour from', cell: when }, ...shareColumns(props)]}
      />
      <Pager next={first + HOURS_PER_PAGE < hours.length ? String(first + HOURS_PER_PAGE) : null}>
        {plural(hours.length, 'hour')}
      </Pager>
    </Card>
  );
}

function Details(props: MeterProps) {
  const { account, line, meter } = props;
  const { resource } = useRoute().query;
  const linkTo = (hour: string) => href(['accounts', account.account, 'records'], { hour, sku: meter.sku, resource });
  const tiles = tile({ start: line.from, end: line.to }, 'hour', account.timeZone, meter.hours ?? []);
  if (!meter.hours?.length) return meter.resources.length > 0 ? <Resources {...props} /> : null;
  return (
    <>
      <Card title="Hour by hour">
        <Chart
          kind="bars"
          label={`Usage of ${meter.sku} by hour`}
          heightPx={170}
          slots={tiles.map(({ start, item }) => ({
            ...slotAt(start, 'hour', tiles.length),
            href: item && linkTo(start),
          }))}
          series={[
            {
              label: `${resource ?? meter.sku}, ${meter.unit}`,
              values: tiles.map(({ item }) => item?.quantity ?? null),
            },
          ]}
          format={brief}
        />
      </Card>
      <div class="columns">
        <Resources {...props} />
        <Hours {...props} linkTo={linkTo} />
      </div>
    </>
  );
}

function MeterCards(props: MeterProps & { detailed: boolean }) {
  const { sku, unit, rows, amount, changedLater } = props.meter;
  return (
    <>
      <Card
        title={`How ${sku} adds up`}
        note={`Quantities are in ${unit}.`}
        actions={!props.detailed && <a href={here({ sku })}>Resources and hours</a>}
      >
        <Rows rows={rows} currency={props.currency} total={amount} />
        {changedLater && (
          <footer>
            Usage reported later changed this by {brief(changedLater.quantity)} {unit},{' '}
            {money(changedLater.amount, props.currency)} at list price. It is not on this invoice.
          </footer>
        )}
      </Card>
      {props.detailed && <Details {...props} />}
    </>
  );
}

interface ExplanationProps {
  account: AccountSummary;
  invoice: Invoice;
  line: InvoiceLine;
  crumbs: Link[];
}

export function ExplanationPage({ account, invoice, line, crumbs }: ExplanationProps) {
  const { sku, resource, hours = line.type === 'usage_correction' ? 'billed' : 'current' } = useRoute().query;
  const { currency } = invoice;
  const detailed = sku !== undefined || line.meters.length === 1;
  const explanation = useApi<Explanation>(
    accountUrl(account.account, ['invoices', invoice.number, 'explanation'], {
      line: invoice.lines.indexOf(line) + 1,
      sku,
      resource,
      hours: String(detailed),
      revisions: String(hours === 'billed'),
      limit: RESOURCES_LISTED,
    }),
  );
  const actions = line.meters.length > 0 && (
    <>
      <Filters of={{ sku, resource }} />
      <Choices
        look="segments"
        label="Which hours to read"
        links={[
          ['As they stand', here({ hours: 'current', cursor: undefined }), hours !== 'billed'],
          ['As billed', here({ hours: 'billed', cursor: undefined }), hours === 'billed'],
        ]}
      />
    </>
  );
  return (
    <>
      <Heading title={sku ? `${line.description}: ${sku}` : line.description} crumbs={crumbs} actions={actions}>
        {money(line.meters.find((meter) => meter.sku === sku)?.amount ?? line.amount, currency)} for{' '}
        {period(line.from, line.to)}
        {line.subscription && ` · ${line.subscription}`}
      </Heading>
      <Loaded from={explanation}>
        {({ lines }) =>
          lines.map(({ meters, rows, notes, amount }) => (
            <>
              {notes.map((note) => (
                <Notice tone="neutral" title="Note:">
                  {note}
                </Notice>
              ))}
              {meters.map((meter) => (
                <MeterCards key={meter.sku} {...{ account, line, meter, currency, detailed }} />
              ))}
              {(rows.length > 0 || meters.length === 0) && (
                <Card title={meters.length ? 'Beside the meters' : 'How it adds up'}>
                  <Rows rows={rows} currency={currency} total={meters.length ? undefined : amount} />
                </Card>
              )}
            </>
          ))
        }
      </Loaded>
    </>
  );
}
