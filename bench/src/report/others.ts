import type { Figures, Results, Subject, Summary } from '../results.ts';
import { flatCostRows } from './flat-cost.ts';
import { fixed, megabytes, table } from './format.ts';

type Row = [measure: string, figure: string];

const over = (a = NaN, b = NaN) => a / b;

function months(figures: Figures): Row[] {
  const each = (name: string) =>
    Array.from({ length: figures.months ?? 0 }, (_, month) => fixed(over(figures[name + (month + 1)], 1e6))).join(', ');
  return [
    ['Worker RSS after each month', `${each('rssBytes')} MB`],
    ['Redis memory after each month', `${each('redisBytes')} MB`],
  ];
}

function scale({ accounts = NaN, figures }: Summary, results: Results): Row[] {
  const tenth = results.find({ measure: 'scale', accounts: Math.round(accounts / 10) })[0]?.figures;
  const row = (what: string, name: string): Row => [
    `${what}, ${fixed(accounts)} accounts against a tenth`,
    `${fixed(over(figures[name], tenth?.[name]), 1)}x (${fixed(figures[name], 2)} s, ${fixed(tenth?.[name], 2)} s)`,
  ];
  const ingest: Row = ['Heartbeats sent while that hour was settled', `${fixed(figures.ingestPerSecond)} a second`];
  return tenth ? [row('Settling an hour', 'settleSeconds'), ingest, row('Closing a month', 'closeSeconds')] : [];
}

function alerts(figures: Figures, { accounts }: Summary): Row[] {
  const { sentPerSecond, p50Ms, p99Ms, accessP50Ms, accessP99Ms, restedAccessP99Ms } = figures;
  return [
    [
      `Count to alert, ${fixed(accounts)} accounts at ${fixed(sentPerSecond)} events/s`,
      `p50 ${fixed(p50Ms)} ms, p99 ${fixed(p99Ms)} ms`,
    ],
    ['access meanwhile', `p50 ${fixed(accessP50Ms, 1)} ms, p99 ${fixed(accessP99Ms, 1)} ms`],
    ['access afterwards', `p99 ${fixed(restedAccessP99Ms, 1)} ms`],
  ];
}

export function otherTables(results: Results, events: number): string[] {
  const rows: Row[] = [];
  const show = (subject: Subject, toRows: (figures: Figures, summary: Summary) => Row[]) =>
    rows.push(...results.find(subject).flatMap((summary) => toRows(summary.figures, summary)));
  show({ measure: 'growth', events }, ({ growth, redisBytes, tenthBytes }) => [
    [
      'Redis memory at ten times the heartbeats',
      `${fixed(growth, 3)}x (${megabytes(redisBytes)}, ${megabytes(tenthBytes)})`,
    ],
  ]);
  const counts = results.find({ measure: 'throughput', events, workload: 'c', contender: 'meterline' })[0]?.figures;
  if (counts) {
    rows.push(['Redis bytes per count: its id', fixed(over(counts.idBytes, counts.distinctEvents), 1)]);
    rows.push(['Redis bytes per count: everything', fixed(over(counts.redisBytes, counts.distinctEvents), 1)]);
  }
  show({ measure: 'months', events }, months);
  show({ measure: 'scale' }, (_figures, summary) => scale(summary, results));
  show({ measure: 'latency', events }, ({ sentPerSecond, p50Ms, p99Ms }) => [
    [`Produce to API at ${fixed(sentPerSecond)} events/s`, `p50 ${fixed(p50Ms)} ms, p99 ${fixed(p99Ms)} ms`],
  ]);
  show({ measure: 'recovery', events }, ({ seconds, sessionTimeoutSeconds }) => [
    ['Recovery after SIGKILL', `${fixed(seconds, 1)} s, with a session timeout of ${fixed(sessionTimeoutSeconds)} s`],
  ]);
  show({ measure: 'restart', events }, ({ seconds }) => [['The same under one name', `${fixed(seconds, 1)} s`]]);
  show({ measure: 'alerts' }, alerts);
  show({ measure: 'sign-up' }, (figures, { accounts }) =>
    ['write', 'read', 'page', 'search'].map((request) => [
      `An account ${request} among ${fixed(accounts)}`,
      `p50 ${fixed(figures[`${request}MedianMs`], 1)} ms, p99 ${fixed(figures[`${request}P99Ms`], 1)} ms`,
    ]),
  );
  show({ measure: 'steady' }, ({ days, bytesPerResourceHour }) => [
    [`Redis bytes an hour for a steady resource, over ${days} days`, fixed(bytesPerResourceHour, 1)],
  ]);
  show({ measure: 'idle' }, ({ shards, bytesPerDay }) => [
    [`Kafka a day for an idle namespace of ${shards} shards`, megabytes(bytesPerDay)],
  ]);
  show({ measure: 'disk', events }, ({ bytesPerEvent }, { workload, format }) => [
    [`Kafka bytes per event, (${workload}) ${format}`, fixed(bytesPerEvent, 1)],
  ]);
  show({ measure: 'bill' }, ({ seconds, peakRssBytes }, summary) => [
    [`bill on ${summary.case}`, `${fixed(seconds, 1)} s, ${megabytes(peakRssBytes)}`],
  ]);
  show({ measure: 'case' }, ({ seconds, redisBytes, equalOutputs }, summary) => [
    [
      `The workers on ${summary.case}`,
      `${fixed(seconds, 1)} s, ${megabytes(redisBytes)} in Redis, ${fixed(equalOutputs)} outputs equal to bill's`,
    ],
  ]);
  return table(['Measure', 'Figure'], [...rows, ...flatCostRows(results)]);
}
