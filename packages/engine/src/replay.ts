import {
  isMoney,
  rejectedEvent,
  type Config,
  type InputEvent,
  type Origin,
  type OutputEvent,
} from '@meterline/contracts';
import { Pipeline, type PipelineOptions } from './pipeline.ts';
import { Reach } from './replay-reach.ts';

/** A valid event, with what a rejection would have to say about it. */
export interface Arrival {
  event: InputEvent;
  origin: Origin;
  original: string;
}

export interface ReplayOptions extends PipelineOptions {
  /** In seconds. By default, the close of the last period with an event. */
  until?: number | undefined;
  stores?: Pipeline['stores'];
  /** `done` is how many events have arrived. */
  onProgress?(clock: number, done: number): void;
}

export interface Replayed {
  pipeline: Pipeline;
  until: number;
  /** How many events arrive after the clock has stopped. */
  unreached: number;
}

const EVENTS_PER_INTAKE = 500;
/** Between commits, settled hours and new ids stay decoded in memory. */
const EVENTS_PER_COMMIT = 100_000;

const arrivalTime = (event: InputEvent) => event.recordedTime ?? event.time;

/** Events arrive in the order of this. Money paid at the very second that something falls due is in time for it. */
export const arrivalRank = (event: InputEvent) => 2 * arrivalTime(event) + (isMoney(event) ? 0 : 1);

/** Runs of events of one rank. */
function* intakesOf(arrivals: Iterable<Arrival>): Generator<{ rank: number; arrivals: Arrival[] }> {
  let intake = { rank: -1, arrivals: [] as Arrival[] };
  for (const arrival of arrivals) {
    const rank = arrivalRank(arrival.event);
    if (rank !== intake.rank || intake.arrivals.length === EVENTS_PER_INTAKE) {
      if (intake.arrivals.length > 0) yield intake;
      intake = { rank, arrivals: [] };
    }
    intake.arrivals.push(arrival);
  }
  if (intake.arrivals.length > 0) yield intake;
}

async function accept(pipeline: Pipeline, arrivals: readonly Arrival[], { onEvent }: PipelineOptions): Promise<void> {
  const rejected: OutputEvent[] = [];
  const about = (index: number) => {
    const { origin, event, original } = arrivals[index] as Arrival;
    return { origin, original: Buffer.from(original), account: event.account, time: arrivalTime(event) };
  };
  await pipeline.accept(
    arrivals.map(({ event }) => event),
    (index, rejection, partial) => rejected.push(rejectedEvent({ rejection, partial, ...about(index) })),
    (index) => {
      const { origin, original, time } = about(index);
      return { origin, original: original.toString('base64'), time };
    },
  );
  for (const event of rejected) await onEvent(event);
}

/** As `replay`, for events that are in the order of `arrivalRank`. It holds only a few of them at a time. */
export async function replayInOrder(
  config: Config,
  arrivals: Iterable<Arrival>,
  options: ReplayOptions,
): Promise<Replayed> {
  const pipeline = await Pipeline.open(options, options.stores);
  await pipeline.configure(config);
  const reach = new Reach();
  let [done, committed, unreached, lastRank] = [0, 0, 0, -1];
  for (const { rank, arrivals: intake } of intakesOf(arrivals)) {
    const time = Math.floor(rank / 2);
    if (time > (options.until ?? time)) {
      unreached += intake.length;
      continue;
    }
    if (rank !== lastRank) await pipeline.tick(rank % 2 ? time : time - 1);
    lastRank = rank;
    await accept(pipeline, intake, options);
    for (const { event } of intake) reach.add(event, time);
    options.onProgress?.(time, (done += intake.length));
    if (done < committed + EVENTS_PER_COMMIT) continue;
    pipeline.commit();
    committed = done;
  }
  const until = options.until ?? reach.lastClose(config, pipeline);
  await pipeline.tick(until);
  return { pipeline, until, unreached };
}

/** Runs events through a pipeline as if each had arrived at its `recordedtime`, or else its `time`. */
export function replay(config: Config, arrivals: readonly Arrival[], options: ReplayOptions): Promise<Replayed> {
  const sorted = arrivals.toSorted((a, b) => arrivalRank(a.event) - arrivalRank(b.event));
  return replayInOrder(config, sorted, options);
}
