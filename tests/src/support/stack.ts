import { decodeEvent, readConfig, type OutputEvent, type OutputType } from '@meterline/contracts';
import { ConfigLog, Deployment, awaitWorkers, initialize, readSettings, sendEvents } from '@meterline/deployment';
import { createLog } from '@meterline/runtime';
import type { Role } from '@meterline/store';
import { advanceClock } from '@meterline/windowing';
import type { CloudEventIn } from './cases.ts';
import { ServiceProcess, meterline, type Environment } from './processes.ts';

/** One initialized namespace on real servers. Its workers are real processes; setting up is done in this one. */
export class Stack {
  readonly services: ServiceProcess[] = [];

  private constructor(
    readonly env: Environment,
    readonly deployment: Deployment,
  ) {}

  /** The clock is manual unless `env` says otherwise. */
  static async open(given: Environment, shards = 2): Promise<Stack> {
    const env = { METERLINE_CLOCK: 'manual', ...given };
    const [settings, log] = [readSettings(env), createLog('test', 'silent')];
    await initialize(settings, log, shards);
    return new Stack(env, await Deployment.open(settings, log));
  }

  start(args: readonly string[], env: Environment = {}): ServiceProcess {
    const service = new ServiceProcess(args, { ...this.env, ...env });
    this.services.push(service);
    return service;
  }

  startWorkers(env: Environment = {}): Record<Role, ServiceProcess> {
    return {
      windowing: this.start(['worker', 'windowing'], env),
      'month-close': this.start(['worker', 'month-close'], env),
    };
  }

  run(args: readonly string[], input = '') {
    return meterline(args, { env: this.env, input });
  }

  async apply(config: unknown): Promise<void> {
    await new ConfigLog(this.deployment).apply(() => readConfig(config));
  }

  send(events: readonly unknown[], asAvro = false): Promise<void> {
    const checked = events.map((event) => JSON.stringify(event)).map((json) => ({ json, event: decodeEvent(json) }));
    return sendEvents(this.deployment, checked, asAvro);
  }

  tick(to: string): Promise<void> {
    return advanceClock(this.deployment, Date.parse(to) / 1000);
  }

  /** Sends events as `bill` has them arrive: those with a `recordedtime` once the clock has reached it. */
  async play(events: readonly CloudEventIn[], until: string): Promise<void> {
    await this.send(events.filter(({ recordedtime }) => !recordedtime));
    const times = new Set(events.flatMap(({ recordedtime }) => recordedtime ?? []));
    for (const time of [...times].sort((a, b) => Date.parse(a) - Date.parse(b))) {
      await this.tick(time);
      await this.send(events.filter(({ recordedtime }) => recordedtime === time));
    }
    await this.tick(until);
  }

  /** Resolves once the workers have published all that is due. Fails if a service has ended with an error. */
  settle(): Promise<void> {
    return awaitWorkers(this.deployment, () => {
      const failed = this.services.find(({ child }) => child.exitCode);
      if (failed) throw new Error(`a service ended:\n${failed.lines.join('\n')}`);
    });
  }

  async outputs<Type extends OutputType>(...types: Type[]): Promise<Extract<OutputEvent, { type: Type }>[]> {
    const events = [];
    for (const type of types) for await (const event of this.deployment.readOutputs(type)) events.push(event);
    return events;
  }

  async close(): Promise<void> {
    await Promise.all(this.services.map((service) => service.stop('SIGKILL')));
    await this.deployment.close();
  }
}
