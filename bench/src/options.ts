import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { CONTENDERS, type ContenderName } from './contenders/names.ts';
import { LARGE_BILLS } from './workloads/large-bills.ts';
import { FORMATS, WORKLOADS, type Format, type WorkloadName } from './workloads/workload.ts';

const MEASURES = [
  'throughput',
  'growth',
  'disk',
  'recovery',
  'latency',
  'months',
  'scale',
  'restart',
  'alerts',
  'sign-up',
  'steady',
  'idle',
  'ids',
  'large-bill',
  'bill',
  'case',
] as const;
export type Measure = (typeof MEASURES)[number];

export interface Options {
  workloads: WorkloadName[];
  formats: Format[];
  contenders: ContenderName[];
  measures: Measure[];
  events: number;
  /** Events before the timed ones. */
  warmUp: Record<WorkloadName, number>;
  runs: number;
  parallelism: number[];
  workers: number[];
  shards: number;
  accounts: number;
  months: number;
  idMillions: number;
  alertAccounts: number;
  signUpAccounts?: number[];
  largeBills: string[];
  steadyDays: number;
  idleSeconds: number;
  latencyRate: number;
  latencySeconds: number;
  case?: string;
  results?: string;
  redo?: boolean;
  report?: boolean;
  profile?: boolean;
  json?: boolean;
}

const QUICK = {
  workloads: ['a'],
  formats: ['json'],
  measures: ['throughput', 'growth'],
  events: 700_000,
  warmUp: 300_000,
  runs: 1,
};

function whole(text: string, min = 1): number {
  if (/^\d+$/.test(text) && Number(text) >= min) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number, ${min} or more.`);
}

const wholes = (text: string) => text.split(',').map((one) => whole(one));

const number = (flag: string, about: string, preset?: number, min = 1) =>
  new Option(`${flag} <n>`, about).argParser((text) => whole(text, min)).default(preset);

const list = (flag: string, all: readonly string[]) =>
  new Option(`${flag} <list>`, `any of ${all.join(',')}`).default(all, 'all').argParser((text) => {
    if (text.split(',').every((one) => all.includes(one))) return text.split(',');
    throw new InvalidArgumentError(`Choose from ${all.join(',')}.`);
  });

export function readOptions(): Options {
  const command = new Command('pnpm bench')
    .addOption(list('--workloads', WORKLOADS))
    .addOption(list('--formats', FORMATS))
    .addOption(list('--contenders', CONTENDERS))
    .addOption(list('--measures', MEASURES))
    .addOption(number('--events', 'timed events in each workload', 5_000_000))
    .addOption(number('--warm-up', 'events before them (default: a tenth as many, and for (c) as many)', undefined, 0))
    .addOption(number('--runs', 'runs of each measurement', 3))
    .option('--parallelism <list>', 'processes or threads to try; the best counts (default: one a core)', wholes)
    .option('--workers <list>', "the same for Meterline's windowing workers (default: --parallelism)", wholes)
    .addOption(number('--shards', 'partitions of each topic', 8))
    .addOption(number('--accounts', 'for scale: this many accounts against a tenth of them', 100_000, 10))
    .addOption(number('--months', 'for months: how many to simulate', 12))
    .addOption(number('--id-millions', 'for ids: millions of counts', 50, 2))
    .addOption(number('--alert-accounts', 'for alerts: accounts, each with two counts a second', 10_000))
    .option('--sign-up-accounts <list>', 'for sign-up: the sizes to try (default: 5000,500000)', wholes)
    .addOption(list('--large-bills', Object.keys(LARGE_BILLS)))
    .addOption(number('--steady-days', 'for steady: how many to simulate', 90))
    .addOption(number('--idle-seconds', 'for idle: how long to measure', 120))
    .addOption(number('--latency-rate', "for latency: events a second, up to half of (a)'s throughput", 100_000))
    .addOption(number('--latency-seconds', 'for latency: how long to measure; alerts take twice that', 15))
    .option('--case <file>', 'for bill and case: a worked example, optionally gzipped')
    .option('--results <file>', 'keep the results in this JSON file, and skip what it already has')
    .option('--redo', 'measure the selection again, replacing its results')
    .option('--report', 'measure nothing, and print the tables of --results')
    .option('--profile', 'instead of measuring, profile the windowing worker on each workload and format')
    .option('--json', 'end with one line of JSON')
    .addOption(new Option('--quick', 'one short run of (a) in JSON').implies(QUICK))
    .parse();
  const given = command.opts<
    Omit<Options, 'warmUp' | 'parallelism' | 'workers'> &
      Partial<Pick<Options, 'parallelism' | 'workers'>> & { warmUp?: number }
  >();
  const parallelism = given.parallelism ?? [Math.min(availableParallelism(), given.shards)];
  const workers = given.workers ?? parallelism;
  const needsCase = given.measures.some((measure) => measure === 'bill' || measure === 'case');
  if (needsCase && !given.case && command.getOptionValueSource('measures') === 'cli') {
    command.error('error: the measures bill and case need --case');
  }
  if (given.report && !given.results) command.error('error: --report needs --results');
  if (Math.max(...parallelism, ...workers) > given.shards) command.error('error: parallelism cannot exceed --shards');
  const short = given.warmUp ?? Math.round(given.events / 10);
  // Counts are timed once their ids have outgrown every contender's buffers.
  return { ...given, parallelism, workers, warmUp: { a: short, b: short, c: given.warmUp ?? given.events } };
}
