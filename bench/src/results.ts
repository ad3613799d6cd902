import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import type { ContenderName } from './contenders/names.ts';
import { note } from './harness/lab.ts';
import { median } from './harness/timing.ts';
import type { Measure, Options } from './options.ts';
import type { Format, WorkloadName } from './workloads/workload.ts';

export type Figures = Record<string, number>;

/** What was measured. Runs with equal subjects are repeats of one measurement. */
export interface Subject {
  measure: Measure;
  events?: number;
  workload?: WorkloadName;
  format?: Format;
  contender?: ContenderName;
  parallelism?: number;
  accounts?: number;
  case?: string;
}

export type Measurement = [subject: Subject, measure: () => Promise<Figures>];

interface Run {
  subject: Subject;
  figures: Figures;
  machine: string;
  at: string;
}

/** The median of each figure over the runs of one subject. */
export interface Summary extends Subject {
  runs: Figures[];
  figures: Figures;
}

const MACHINE = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;

const describe = (fields: object) =>
  Object.entries(fields)
    .map(([name, value]) => `${name}=${typeof value === 'number' && value % 1 ? value.toFixed(2) : value}`)
    .join(' ');

/** Every run so far, saved after each one, so that a sitting can be cut short and carried on. */
export class Results {
  private runs: Run[];

  constructor(private readonly options: Pick<Options, 'results' | 'redo' | 'runs'>) {
    const { results: file } = options;
    this.runs = file && existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Run[]) : [];
  }

  get machines(): string[] {
    return [...new Set(this.runs.map(({ machine }) => machine))];
  }

  /** Makes the runs that are still missing. Measurements take turns, so that a machine's slow spell falls on all alike. */
  async gather(measurements: readonly Measurement[], wanted = this.options.runs): Promise<void> {
    const isOf = (run: Run, subject: Subject) => isDeepStrictEqual(run.subject, subject);
    if (this.options.redo) this.runs = this.runs.filter((run) => !measurements.some(([subject]) => isOf(run, subject)));
    for (let round = 1; round <= wanted; round++) {
      for (const [subject, measure] of measurements) {
        if (this.runs.filter((run) => isOf(run, subject)).length >= round) continue;
        const figures = await measure();
        note(`${describe(subject)}: ${describe(figures)}`);
        this.runs.push({ subject, figures, machine: MACHINE, at: new Date().toISOString() });
        this.save();
      }
    }
  }

  /** One summary for each subject that has these fields. */
  find(fields: Subject): Summary[] {
    const groups = new Map<string, Summary>();
    for (const { subject, figures } of this.runs) {
      if (!isDeepStrictEqual({ ...subject, ...fields }, subject)) continue;
      const key = JSON.stringify(subject);
      const runs = [...(groups.get(key)?.runs ?? []), figures];
      const medians = Object.keys(figures).map((name) => [name, median(runs.map((run) => run[name] ?? NaN))] as const);
      groups.set(key, { ...subject, runs, figures: Object.fromEntries(medians) });
    }
    return [...groups.values()];
  }

  /** A contender's throughput, at the parallelism that suits it best. */
  best(fields: Pick<Required<Subject>, 'events' | 'workload' | 'format' | 'contender'>): Summary | undefined {
    const speed = ({ figures }: Summary) => figures.eventsPerSecond ?? 0;
    return this.find({ measure: 'throughput', ...fields }).sort((a, b) => speed(b) - speed(a))[0];
  }

  private save(): void {
    const { results: file } = this.options;
    if (!file) return;
    writeFileSync(`${file}.partial`, `[\n${this.runs.map((run) => JSON.stringify(run)).join(',\n')}\n]\n`);
    renameSync(`${file}.partial`, file);
  }
}
