import { BillingShard } from './billing/index.ts';
import type { Config, InputEvent, OutputEvent } from '@meterline/contracts';
import { MeteringShard, type Intake, type ShardConfig } from '@meterline/metering';
import { MemoryStore } from '@meterline/state';
import type { Terms } from '@meterline/terms';
import { Views } from './views/views.ts';

export interface PipelineOptions {
  /** A promise holds the pipeline back until it resolves. */
  onEvent(event: OutputEvent): unknown;
  /** Whether to work out `period.settled` events. Bills do not depend on them, and are much quicker without. */
  withRecords?: boolean;
}

/** Decoded documents are put away as text once there are this many. */
const DOCUMENTS_HELD = 6000;

/** Both workers' engines in one process, on a manual clock, with memory in place of Kafka and Redis. */
export class Pipeline {
  private constructor(
    private readonly options: PipelineOptions,
    readonly stores: { windowing: MemoryStore; monthClose: MemoryStore },
    private readonly metering: MeteringShard,
    private readonly billing: BillingShard,
  ) {}

  /** Pass the `stores` of a pipeline that has committed to carry on where it stopped. */
  static async open(
    options: PipelineOptions,
    stores = { windowing: new MemoryStore(), monthClose: new MemoryStore() },
  ): Promise<Pipeline> {
    const metering = await MeteringShard.open(stores.windowing, options);
    const pipeline = new Pipeline(options, stores, metering, await BillingShard.open(stores.monthClose));
    await pipeline.run(metering.upgrade());
    return pipeline;
  }

  get clock(): number {
    return this.metering.state.clock;
  }

  /** Throws for an account that is neither configured nor active. */
  termsOf(account: string): Terms {
    return this.metering.termsOf(account);
  }

  /** How many events were accepted, were repeats, and were late. */
  get counts() {
    return this.metering.counts;
  }

  /** Applies the next version of the configuration. One with no `accounts` leaves them as they are. */
  configure({ accounts, ...catalog }: Config, from?: number): Promise<void> {
    const version = this.metering.state.configVersion + 1;
    const named = Object.entries(accounts ?? {});
    return this.applyEdit({ version, catalog, accounts: named, partial: !accounts, from, undoable: true });
  }

  /** Applies an edit as a shard gets it from the configuration log. */
  applyEdit(edit: ShardConfig): Promise<void> {
    return this.run(this.metering.configure(edit));
  }

  /** The events arrive now, by the pipeline's clock. */
  async accept(
    events: readonly InputEvent[],
    reject: Intake['reject'],
    receiptOf?: Intake['receiptOf'],
  ): Promise<void> {
    await this.metering.accept({ events, appendTimes: [], reject, receiptOf });
    await this.run(this.metering.upkeep());
  }

  /** Advances the clock to `to`, in seconds since the epoch. */
  tick(to: number): Promise<void> {
    return this.run(this.metering.tick(to));
  }

  /** Brings `stores` up to date. */
  commit(): void {
    this.stores.windowing.apply(this.metering.drain());
    this.stores.monthClose.apply(this.billing.drain());
  }

  /** Read access to the accounts as they stand now. */
  views(): Views {
    this.commit();
    return new Views([this.stores], () => 0);
  }

  private async run(steps: AsyncIterable<void> | Iterable<void>): Promise<void> {
    for await (const _step of steps) await this.pass();
    await this.pass();
  }

  private async pass(): Promise<void> {
    const { events, feed } = this.metering.takeOutputs();
    await this.emit(events);
    for (const message of feed) for await (const _step of this.billing.handle(message));
    await this.emit(this.billing.takeEvents());
    if (this.metering.workspace.size + this.billing.workspace.size > DOCUMENTS_HELD) this.commit();
  }

  private async emit(events: readonly OutputEvent[]): Promise<void> {
    for (const event of events) await this.options.onEvent(event);
  }
}
