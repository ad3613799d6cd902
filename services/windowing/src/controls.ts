import { Rejection } from '@meterline/contracts';
import { fromSlices, type Control, type Part } from '@meterline/deployment';
import type { MeteringShard, ShardConfig } from '@meterline/metering';
import { json } from '@meterline/state';

const STAGED = 'staged-config';

interface Waiting {
  version: number;
  previous: number;
  parts: number;
}

export interface ControlState {
  /** Whether a wall-clock tick has been seen. From then on the clock cannot be moved by hand. */
  live: boolean;
  /** When the clock's mode was last announced, so that an old announcement sent again changes nothing. */
  announcedAtMs: number;
  /** The stored parts of configurations that are not complete yet. */
  staged: [version: number, part: number][];
  /** Configurations that are complete, and wait for the version before them. */
  waiting?: Waiting[] | undefined;
}

/** Carries out a shard's control records. Like the shard's own, its generators may be cut short and begun again. */
export class Controls {
  constructor(
    private readonly shard: MeteringShard,
    private readonly state: ControlState,
  ) {}

  /** Throws a `Rejection` for a record that is refused. */
  async *apply(control: Control, appendTime: number): AsyncGenerator<void> {
    const { shard, state } = this;
    if (control.type === 'config') yield* this.configure(control, appendTime);
    else if (control.type === 'clock') this.announce(control.mode, control.sentAtMs);
    else if (control.type === 'wall-tick') {
      state.live = true;
      shard.state.mode = 'wall';
      yield* shard.tick(Math.min(appendTime, control.upTo));
    } else if (control.type === 'manual-tick') {
      if (state.live) throw new Rejection('unauthorized', 'this namespace runs on the wall clock, which cannot be set');
      this.announce('manual', control.sentAtMs);
      yield* shard.tick(control.to);
    }
  }

  private announce(mode: 'wall' | 'manual', sentAtMs: number): void {
    if (this.state.live || sentAtMs <= this.state.announcedAtMs) return;
    this.state.announcedAtMs = sentAtMs;
    this.shard.state.mode = mode;
  }

  /** A configuration takes effect whole, at its last part, and never before the one that it follows. */
  private async *configure(received: Part, appendTime: number): AsyncGenerator<void> {
    const { shard, state } = this;
    const { version, previous = 0, part, parts, data } = received;
    if (version > shard.state.configVersion) {
      if (part < parts - 1) return this.stage(received);
      const slices = [...(await this.stagedSlices(version, part)), data];
      if (previous > shard.state.configVersion) return this.hold(received, { version, previous, parts });
      yield* this.carryOut(version, slices, appendTime);
    }
    for (let next; (next = state.waiting?.find((one) => one.previous <= shard.state.configVersion));) {
      yield* this.carryOut(next.version, await this.stagedSlices(next.version, next.parts), appendTime);
    }
  }

  private get remedy(): string {
    return `run "meterline config resend --after ${this.shard.state.configVersion}"`;
  }

  private stage({ version, part, data }: Part): void {
    this.shard.workspace.put(STAGED, `${version}:${part}`, data);
    this.state.staged.push([version, part]);
  }

  private hold(lastPart: Part, waiting: Waiting): never {
    const { state } = this;
    this.stage(lastPart);
    state.waiting = [...(state.waiting ?? []).filter(({ version }) => version !== waiting.version), waiting];
    const reason = `configuration ${waiting.version} waits for ${waiting.previous}, which has not reached this shard`;
    throw new Rejection('invalid_config', `${reason}: ${this.remedy}`);
  }

  private async stagedSlices(version: number, count: number): Promise<string[]> {
    const fields = Array.from({ length: count }, (_, part) => `${version}:${part}`);
    const slices = await this.shard.workspace.loadMany(STAGED, fields, json<string>());
    if (slices.every((slice) => slice !== undefined)) return slices;
    throw new Rejection('invalid_config', `configuration ${version} lacks some of its parts: ${this.remedy}`);
  }

  private async *carryOut(version: number, slices: string[], appendTime: number): AsyncGenerator<void> {
    const { shard, state } = this;
    yield* shard.configure(fromSlices(slices) as ShardConfig, appendTime);
    for (const staged of state.staged) if (staged[0] <= version) shard.workspace.delete(STAGED, staged.join(':'));
    state.staged = state.staged.filter(([staged]) => staged > version);
    const waiting = state.waiting?.filter((one) => one.version > version);
    state.waiting = waiting?.length ? waiting : undefined;
  }
}
