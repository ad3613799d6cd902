import { formatInstant } from '@meterline/calendar';
import {
  Rejection,
  decodeEvent,
  mappedTypes,
  rejectedEvent,
  type Config,
  type OutputEvent,
} from '@meterline/contracts';
import { arrivalRank, replayInOrder, type Pipeline } from '@meterline/engine';
import { loadConfig, readEventFile, type ReadOptions } from '@meterline/files';
import { MemoryStore } from '@meterline/state';
import { DiskStore } from './disk-store.ts';
import { Problems } from './problems.ts';
import { SortedArrivals } from './sorted-arrivals.ts';
import { Spool } from './spool.ts';
import { Progress, percent } from './terminal.ts';

export interface FileRun extends ReadOptions {
  config: string;
  until?: number | undefined;
  withRecords: boolean;
  onEvent(event: OutputEvent): unknown;
}

export interface FileResult {
  config: Config;
  pipeline: Pipeline;
  /** Whether no event was rejected or unpriced. */
  clean: boolean;
  /** Whether any invoice was held. */
  isHeld: boolean;
  /** If no invoice was issued, why. */
  whyNoInvoice: string | undefined;
}

interface Input {
  arrivals: SortedArrivals;
  rejected: Spool<OutputEvent>;
}

async function readFile(path: string, options: ReadOptions, { arrivals, rejected }: Input): Promise<void> {
  let [line, nth] = [0, 0];
  for await (const entries of readEventFile(path, options)) {
    for (const entry of entries) {
      nth = entry.line === line ? nth + 1 : 1;
      ({ line } = entry);
      const origin = nth > 1 ? { file: entry.file, line, nth } : { file: entry.file, line };
      try {
        if ('rejection' in entry) throw entry.rejection;
        arrivals.add(arrivalRank(decodeEvent(entry.json, arrivals.mapped)), origin, entry.json);
      } catch (rejection) {
        if (!(rejection instanceof Rejection)) throw rejection;
        const original = 'json' in entry ? Buffer.from(entry.json) : entry.original;
        rejected.add(rejectedEvent({ rejection, origin, original, time: 0 }));
      }
    }
  }
}

function explainNoInvoice({ until }: FileRun, config: Config, events: number, clean: boolean): string {
  if (events === 0) return clean ? 'the files hold no events' : 'every event was rejected';
  if (until === undefined) return 'no event could be billed, as the rejections and warnings say';
  const close = `a period is invoiced ${config.closeDelaySeconds} seconds after its end`;
  return `the clock stopped at ${formatInstant(until)}, and ${close}; give a later --until, or none`;
}

async function billInput(config: Config, { arrivals, rejected }: Input, run: FileRun, progress: Progress) {
  const problems = new Problems((line) => progress.note(line));
  let [invoices, isHeld] = [0, false];
  const onEvent = (event: OutputEvent) => {
    problems.add(event);
    if (event.type === 'invoice.issued') invoices++;
    isHeld ||= event.type === 'warning.raised' && event.data.code === 'invoice_held';
    return run.onEvent(event);
  };
  for (const event of rejected.read()) await onEvent(event);
  const { pipeline, until, unreached } = await replayInOrder(config, arrivals, {
    until: run.until,
    withRecords: run.withRecords,
    stores: { windowing: new DiskStore(), monthClose: new MemoryStore() },
    onEvent,
    onProgress: (clock, done) =>
      progress.update(() => `Billing: ${percent(done, arrivals.size)}, at ${formatInstant(clock)}`),
  });
  problems.end();
  if (unreached) progress.note(`note: ${unreached} events arrive after ${formatInstant(until)}, and were not billed`);
  const { clean } = problems;
  const cause = isHeld ? 'what is due is held for approval' : explainNoInvoice(run, config, arrivals.size, clean);
  return { config, pipeline, clean, isHeld, whyNoInvoice: invoices ? undefined : cause };
}

/** Bills files in this process. Rejections and warnings are also told on standard error. */
export async function billFiles(files: readonly string[], run: FileRun): Promise<FileResult> {
  const progress = new Progress();
  const config = await loadConfig(run.config, run);
  const input = { arrivals: new SortedArrivals(mappedTypes(config.skus)), rejected: new Spool<OutputEvent>() };
  try {
    const onNote = (note: string) => progress.note(`note: ${note}`);
    for (const path of files) {
      const onProgress = (bytes: number, total?: number) =>
        progress.update(() => `Reading ${path}: ${total ? percent(bytes, total) : `${input.arrivals.size} events`}`);
      await readFile(path, { ...run, catalog: async () => config, onNote, onProgress }, input);
    }
    return await billInput(config, input, run, progress);
  } finally {
    progress.clear();
    input.arrivals.close();
    input.rejected.close();
  }
}
