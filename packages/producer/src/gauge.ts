import { asError, wholeNumber } from '@meterline/deployment/client';
import { ProducerError } from './errors.ts';
import { EventWriter, type Dimensions, type IntervalUsage, type Quantity } from './events.ts';
import { dateAt, everySecond, nowSeconds } from './every-second.ts';

export interface GaugeOptions {
  account: string;
  resource: string;
  sku: string;
  dimensions?: Dimensions | undefined;
  /** Gives what the resource holds now, or undefined if it holds nothing. */
  read(): Quantity | undefined | PromiseLike<Quantity | undefined>;
  /** The most seconds that one reading may stand for, after readings were late or failed. Default 10. */
  maxGapSeconds?: number | undefined;
}

export interface Gauge {
  /** Resolves once the last whole second is with the producer. */
  stop(): Promise<void>;
}

async function readInTime(options: GaugeOptions, limitSeconds: number): Promise<Quantity | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`read() gave no answer in ${limitSeconds} s`)), limitSeconds * 1000);
  });
  try {
    return await Promise.race([options.read(), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Each reading stands for the seconds since the last one that was sent, so the intervals join up exactly. */
export function startGauge(
  options: GaugeOptions,
  send: (usage: IntervalUsage) => unknown,
  report: (error: Error) => void,
): Gauge {
  const { account, resource, sku, dimensions } = options;
  const maxGapSeconds = wholeNumber('maxGapSeconds', options.maxGapSeconds ?? 10, 1, 86_400);
  if (typeof options.read !== 'function') throw new TypeError('read must be a function');
  let sentUntil = nowSeconds();
  const usage = (quantity: Quantity, end: number) => {
    return {
      account,
      resource,
      sku,
      quantity,
      start: dateAt(sentUntil),
      end: dateAt(end),
      ...(dimensions && { dimensions }),
    };
  };
  // A wrong name throws here, at the call, and not a second later.
  new EventWriter('gauge').interval(usage(0, sentUntil));
  const name = `The gauge of ${sku} on ${resource}`;

  async function onSecond(end: number): Promise<void> {
    const quantity = await readInTime(options, maxGapSeconds);
    if (end - sentUntil > maxGapSeconds) {
      const span = `from ${dateAt(sentUntil).toISOString()} to ${dateAt(end - 1).toISOString()}`;
      report(new ProducerError('gauge_gap', `${name} has no reading ${span}, and reports nothing for that time`));
      sentUntil = end - 1;
    }
    // Not awaited: waiting for room would turn a broker outage into a gap.
    if (quantity !== undefined) send(usage(quantity, end));
    sentUntil = end;
  }

  return everySecond(onSecond, (cause) =>
    report(cause instanceof ProducerError ? cause : new Error(`${name} failed: ${asError(cause).message}`, { cause })),
  );
}
