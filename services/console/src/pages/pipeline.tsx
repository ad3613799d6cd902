import type { PartitionHealth, PipelineStatus } from '@meterline/contracts/responses';
import { useMemo } from 'preact/hooks';
import { apiUrl } from '../api.ts';
import { Chart } from '../charts/chart.tsx';
import { day, duration, figure, minute, plural, second, words } from '../format.ts';
import { href } from '../router.ts';
import { withSample, type Sample } from '../samples.ts';
import { useLive } from '../session.ts';
import { Loaded } from '../ui/loaded.tsx';
import { Badge, Card, Heading, Notice, Stat, type Tone } from '../ui/parts.tsx';
import { Table, type Column } from '../ui/table.tsx';

const REFRESH_MS = 2000;
const WORKERS = ['windowing', 'month-close'] as const;
const NAMES = { windowing: 'Windowing', 'month-close': 'Month-close' };

const STATES: Record<PartitionHealth['state'], readonly [label: string, tone: Tone]> = {
  running: ['Running', 'good'],
  stopped: ['Stopped', 'bad'],
  stalled: ['Stalled', 'bad'],
  dead: ['No worker', 'bad'],
};

const COLUMNS: Column<PartitionHealth>[] = [
  { title: 'Partition', cell: ({ partition }) => partition },
  { title: 'State', cell: ({ state }) => <Badge tone={STATES[state][1]}>{STATES[state][0]}</Badge> },
  { title: 'Position', number: true, wide: true, cell: ({ position }) => (position === null ? '–' : figure(position)) },
  { title: 'Outbox', number: true, wide: true, cell: ({ outboxDepth }) => figure(outboxDepth) },
  {
    title: 'Commit',
    number: true,
    wide: true,
    cell: ({ commitSeconds }) => (commitSeconds === null ? '–' : `${figure(Math.round(commitSeconds * 1000))} ms`),
  },
  { title: 'Lag', number: true, cell: ({ lagRecords }) => figure(lagRecords) },
  { title: 'Behind', number: true, cell: ({ lagSeconds }) => duration(lagSeconds) },
];

/** Kept outside the component, so that a short visit to another page does not empty the charts. */
let seen: readonly Sample[] = [];

function Alarms({ partitions, alarms }: PipelineStatus) {
  const dead = (worker: string) => partitions.filter((one) => one.worker === worker && one.state === 'dead');
  return (
    <>
      {partitions.map(
        ({ worker, partition, alarm }) =>
          alarm && (
            <Notice tone="bad" title={`${NAMES[worker]} partition ${partition} has stopped:`}>
              {alarm}
            </Notice>
          ),
      )}
      {alarms.map((alarm) => (
        <Notice tone="bad" title="Alarm:">
          {alarm}
        </Notice>
      ))}
      {WORKERS.filter((worker) => dead(worker).length > 0).map((worker) => (
        <Notice tone="bad" title={`No ${worker} worker is running ${plural(dead(worker).length, 'partition')}.`}>
          Their records wait in Kafka. Start one with <code>meterline worker {worker}</code>.
        </Notice>
      ))}
    </>
  );
}

function Figures({ status: { partitions }, latest }: { status: PipelineStatus; latest: Sample | undefined }) {
  const sum = (read: (one: PartitionHealth) => number) => partitions.reduce((total, one) => total + read(one), 0);
  const [settled] = partitions.flatMap(({ settledThrough }) => settledThrough ?? []).sort();
  const rate = latest?.perSecond ?? null;
  return (
    <dl class="stats">
      <Stat label="Throughput" value={rate === null ? '–' : figure(rate)} note="Events a second" />
      <Stat
        label="Lag"
        value={duration(Math.max(0, ...partitions.map(({ lagSeconds }) => lagSeconds)))}
        note={`${plural(
          sum(({ lagRecords }) => lagRecords),
          'record',
        )} unread`}
      />
      <Stat
        label="Settled through"
        value={settled ? `${day(settled)}, ${minute(settled)}` : '–'}
        note="On the slowest partition"
      />
      <Stat label="Outbox" value={figure(sum(({ outboxDepth }) => outboxDepth))} note="Messages not yet published" />
    </dl>
  );
}

function Charts({ samples }: { samples: readonly Sample[] }) {
  const slots = samples.map(({ readAt }) => ({ title: `${second(readAt)} UTC`, tick: second(readAt) }));
  const common = { kind: 'lines', slots, format: figure, whole: true, heightPx: 180 } as const;
  return (
    <div class="columns">
      <Card title="Throughput" note="Events a second, since this page was opened">
        <Chart
          {...common}
          label="Throughput"
          series={[{ label: 'Events handled', values: samples.map(({ perSecond }) => perSecond) }]}
        />
      </Card>
      <Card title="Lag" note="Records not yet read">
        <Chart
          {...common}
          label="Lag"
          series={WORKERS.map((worker) => ({
            label: NAMES[worker],
            values: samples.map(({ lagRecords }) => lagRecords[worker]),
          }))}
        />
      </Card>
    </div>
  );
}

function Counts({ totals }: PipelineStatus) {
  const link = (tab: string, text: string) => <a href={href(['problems', tab])}>{text}</a>;
  return (
    <dl class="stats small">
      <Stat label="Accepted" value={figure(totals.accepted)} note="Events in all" />
      <Stat label="Duplicate" value={figure(totals.duplicate)} note="Billed once" />
      <Stat label="Late" value={figure(totals.late)} note="For a settled hour" />
      <Stat
        label="Rejected"
        value={figure(totals.rejected)}
        tone={totals.rejected ? 'bad' : undefined}
        note={link('rejected', 'See the events')}
      />
      <Stat
        label="Unpriced"
        value={figure(totals.unpriced)}
        tone={totals.unpriced ? 'warn' : undefined}
        note={link('unpriced', 'See the SKUs')}
      />
      <Stat label="Invoices" value={figure(totals.invoices)} note="Issued in all" />
    </dl>
  );
}

function Pipeline({ status }: { status: PipelineStatus }) {
  const samples = useMemo(() => (seen = withSample(seen, status)), [status]);
  return (
    <>
      <Alarms {...status} />
      <Figures status={status} latest={samples.at(-1)} />
      <Charts samples={samples} />
      <Counts {...status} />
      <div class="columns">
        {WORKERS.map((worker) => (
          <Card title={`${NAMES[worker]} partitions`}>
            <Table
              label={`${NAMES[worker]} partitions`}
              columns={COLUMNS}
              rows={status.partitions.filter((one) => one.worker === worker)}
            />
          </Card>
        ))}
      </div>
    </>
  );
}

export function PipelinePage() {
  const remote = useLive<PipelineStatus>(apiUrl(['status']), { refreshMs: REFRESH_MS });
  const { data: status, error } = remote;
  const badge = status && !error && (
    <Badge tone={status.healthy ? 'good' : 'bad'}>{status.healthy ? 'Healthy' : 'Needs attention'}</Badge>
  );
  return (
    <>
      <Heading title="Pipeline" badge={badge}>
        {status &&
          `${status.namespace} · ${plural(status.shards, 'shard')} · ${words(status.clockMode)} clock · Read at ${second(status.readAt)} UTC`}
      </Heading>
      <Loaded from={remote}>{(data) => <Pipeline status={data} />}</Loaded>
    </>
  );
}
