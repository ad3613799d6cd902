import { Rejection } from '@meterline/contracts';
import { fromParts, type Control, type Part } from '@meterline/deployment';
import type { MeteringShard, ShardConfig } from '@meterline/metering';
import { json } from '@meterline/state';

const STAGED = 'staged-config';

export interface ControlState {
  /** Whether a wall-clock tick has been seen. From then on the clock cannot be moved by hand. */
  live: boolean;
  /** When the clock's mode was last announced, so that an old announcement sent again changes nothing. */
  announcedAtMs: number;
  /** The stored parts of configurations that are not complete yet. */
  staged: [version: number, part: number][];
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

  /** A configuration takes effect whole, at its last part. */
  private async *configure({ version, part, parts, data }: Part, appendTime: number): AsyncGenerator<void> {
    const { shard, state } = this;
    const { workspace } = shard;
    if (version <= shard.state.configVersion) return;
    if (part < parts - 1) {
      workspace.put(STAGED, `${version}:${part}`, data);
      state.staged.push([version, part]);
      return;
    }
    const fields = Array.from({ length: part }, (_, earlier) => `${version}:${earlier}`);
    const slices = await workspace.loadMany(STAGED, fields, json<string>());
    if (!slices.every((slice) => slice !== undefined)) {
      throw new Rejection('invalid_config', `configuration ${version} lacks some of its parts: apply it again`);
    }
    yield* shard.configure(fromParts([...slices, data]) as ShardConfig, appendTime);
    for (const staged of state.staged) if (staged[0] <= version) workspace.delete(STAGED, staged.join(':'));
    state.staged = state.staged.filter(([staged]) => staged > version);
  }
}
