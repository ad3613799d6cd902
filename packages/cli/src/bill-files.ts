import { formatInstant } from '@meterline/calendar';
import { Rejection, decodeEvent, rejectedEvent, type Config, type OutputEvent } from '@meterline/contracts';
import { replay, type Arrival, type Pipeline } from '@meterline/engine';
import { loadConfig, readEventFile, type ReadOptions } from '@meterline/files';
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
}

/** The rest are counted, and printed in full by `--format json`. */
const PROBLEMS_SHOWN = 20;

function describeProblem(event: OutputEvent): string | undefined {
  if (event.type === 'warning.raised') return `warning: ${event.subject}: ${event.data.message}`;
  if (event.type !== 'event.rejected') return undefined;
  const { origin, code, reason } = event.data;
  return `rejected: ${'file' in origin ? `${origin.file}:${origin.line}: ` : ''}${reason} (${code})`;
}

async function readArrivals(files: readonly string[], options: ReadOptions, progress: Progress) {
  const arrivals: Arrival[] = [];
  const rejected: OutputEvent[] = [];
  for (const path of files) {
    const onProgress = (bytes: number, total?: number) =>
      progress.update(() => `Reading ${path}: ${total ? percent(bytes, total) : `${arrivals.length} events`}`);
    let [line, nth] = [0, 0];
    for await (const entries of readEventFile(path, { ...options, onProgress })) {
      for (const entry of entries) {
        nth = entry.line === line ? nth + 1 : 1;
        ({ line } = entry);
        const origin = nth > 1 ? { file: entry.file, line, nth } : { file: entry.file, line };
        try {
          if ('rejection' in entry) throw entry.rejection;
          arrivals.push({ event: decodeEvent(entry.json), origin, original: entry.json });
        } catch (rejection) {
          if (!(rejection instanceof Rejection)) throw rejection;
          const original = 'json' in entry ? Buffer.from(entry.json) : entry.original;
          rejected.push(rejectedEvent({ rejection, origin, original, time: 0 }));
        }
      }
    }
  }
  return { arrivals, rejected };
}

/** Bills files in this process. Rejections and warnings are also told on standard error. */
export async function billFiles(files: readonly string[], run: FileRun): Promise<FileResult> {
  const progress = new Progress();
  let [problems, clean] = [0, true];
  const onEvent = (event: OutputEvent) => {
    const problem = describeProblem(event);
    if (problem && ++problems <= PROBLEMS_SHOWN) progress.note(problem);
    if (event.type === 'event.rejected' || (event.type === 'warning.raised' && event.data.code === 'unpriced'))
      clean = false;
    return run.onEvent(event);
  };
  try {
    const config = await loadConfig(run.config, run);
    const { arrivals, rejected } = await readArrivals(files, run, progress);
    for (const event of rejected) await onEvent(event);
    const { pipeline, until, unreached } = await replay(config, arrivals, {
      until: run.until,
      withRecords: run.withRecords,
      onEvent,
      onProgress: (clock, first, last) =>
        progress.update(() => `Billing: ${percent(clock - first, last - first)}, at ${formatInstant(clock)}`),
    });
    if (problems > PROBLEMS_SHOWN) progress.note(`and ${problems - PROBLEMS_SHOWN} more rejections and warnings`);
    if (unreached) progress.note(`note: ${unreached} events arrive after ${formatInstant(until)}, and were not billed`);
    return { config, pipeline, clean };
  } finally {
    progress.clear();
  }
}
