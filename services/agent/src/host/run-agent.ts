import { setTimeout as sleep } from 'node:timers/promises';
import { readSettings } from '@meterline/deployment';
import { ProducerError, createProducer, type IntervalUsage, type UsageProducer } from '@meterline/producer';
import { EventWriter } from '@meterline/producer/events';
import { nowSeconds } from '@meterline/producer/every-second';
import { createLog, createMetrics, serveOperations, type Log } from '@meterline/runtime';
import { Counter, Gauge } from 'prom-client';
import { loadAgentConfig, type AgentConfig } from './config.ts';
import { meterHost, type HostMeter } from './meter-host.ts';

export interface AgentOptions {
  configFile: string;
  /** Print the events, and connect to nothing. */
  dryRun: boolean;
  print(line: string): Promise<unknown> | undefined;
  stopped: Promise<void>;
}

const SOURCE = 'meterline-agent';
const BUFFER_BYTES = 128 * 2 ** 20;
/** Less than the time that service managers leave between SIGTERM and SIGKILL. */
const CLOSE_TIMEOUT_MS = 8000;
const STALE_SECONDS = 10;
const READY_WAIT_MS = 800;

function agentMetrics(meter: HostMeter, producer: UsageProducer) {
  const metrics = createMetrics();
  const add = (Kind: typeof Counter | typeof Gauge, name: string, help: string, read: () => number) => {
    const collect = () => {
      metric.reset();
      metric.inc(read());
    };
    const metric: Counter | Gauge = new Kind({ name: `meterline_agent_${name}`, help, registers: [metrics], collect });
  };
  add(Counter, 'intervals_total', 'Intervals given to the producer', () => meter.counts.intervals);
  add(Counter, 'failures_total', 'Samples that failed, and intervals refused', () => meter.counts.failures);
  add(Gauge, 'pending_events', 'Events that Kafka has not acknowledged', () => producer.pending);
  add(Gauge, 'sample_age_seconds', 'Time since the host was last read', () => nowSeconds() - meter.sampledAt);
  return metrics;
}

/** Whether the agent is behind, in reading the host or in getting what it read to Kafka. */
function readiness(meter: HostMeter, producer: UsageProducer): () => Promise<string[]> {
  let flushing: Promise<string[]> | undefined;
  const flush = () =>
    producer.flush().then(
      () => [],
      (error: Error) => [error.message],
    );
  return async () => {
    if (nowSeconds() - meter.sampledAt > STALE_SECONDS) return [`the host was not read for over ${STALE_SECONDS} s`];
    flushing ??= flush().finally(() => (flushing = undefined));
    return Promise.race([flushing, sleep(READY_WAIT_MS).then(() => [`${producer.pending} events wait for Kafka`])]);
  };
}

async function close(producer: UsageProducer, { print }: AgentOptions): Promise<void> {
  try {
    await producer.close();
  } catch (cause) {
    if (!(cause instanceof ProducerError)) throw cause;
    for (const line of cause.unsent) await print(line);
    throw new Error(`${cause.message}\nThose events are on standard output, for \`meterline send\`.`, { cause });
  }
}

async function meterToKafka(config: AgentConfig, options: AgentOptions, log: Log): Promise<void> {
  const producer = createProducer({
    source: SOURCE,
    maxBufferBytes: BUFFER_BYTES,
    flushTimeoutMs: CLOSE_TIMEOUT_MS,
    onError: (error) => log.warn({ reason: error.message }, 'events are kept until Kafka takes them'),
  });
  let meter: HostMeter | undefined;
  try {
    await producer.connect().catch((error: ProducerError) => {
      if (error.code !== 'unavailable') throw error;
    });
    meter = meterHost(config, producer.interval, log);
    const [metrics, problems] = [agentMetrics(meter, producer), readiness(meter, producer)];
    const operations = await serveOperations({ ...readSettings(), log, metrics, problems });
    await options.stopped;
    await operations.close();
  } finally {
    await meter?.stop();
    await close(producer, options);
  }
}

/** Meters this host until `stopped` resolves. */
export async function runAgent(options: AgentOptions): Promise<void> {
  if (process.platform !== 'linux') throw new Error('the agent reads /proc and cgroups, so it runs on Linux only');
  const config = await loadAgentConfig(options.configFile);
  const log = createLog('agent', readSettings().logLevel);
  if (!options.dryRun) return meterToKafka(config, options, log);
  const writer = new EventWriter(SOURCE);
  const meter = meterHost(config, (usage: IntervalUsage) => options.print(writer.interval(usage).json), log);
  await options.stopped;
  await meter.stop();
}
