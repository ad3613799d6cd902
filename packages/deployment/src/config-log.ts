import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { diffConfig, type AccountConfig, type Config } from '@meterline/contracts';
import { controlMessage, fromParts, readControl, toParts, type Control } from './control.ts';
import type { Deployment } from './deployment.ts';
import { announceClock } from './initialize.ts';

export interface AppliedConfig {
  version: number;
  config: Config;
}

export type ConfigChange = AppliedConfig & ReturnType<typeof diffConfig>;

/** An edit that no running deployment can take. */
export class ConfigRefusal extends Error {}

const ATTEMPTS = 30;
/** Writers that collide wait a random part of this, times the attempt, so that one of them gets through. */
const BACK_OFF_MS = 40;

/** Gives each shard's control records for a configuration: the catalog, and the accounts that live there. */
export function configControls(deployment: Deployment, { version, config }: AppliedConfig) {
  const { accounts: all, ...catalog } = config;
  const byShard = deployment.shardNumbers.map((): [string, AccountConfig][] => []);
  for (const entry of Object.entries(all)) byShard[deployment.homeOf(entry[0])]?.push(entry);
  return (shard: number): Control[] => toParts(version, { version, catalog, accounts: byShard[shard] });
}

/**
 * The applied configurations. A version is the offset of its first record, and counts only if it stands exactly there:
 * so of two writers one wins and the other tries again, and an old record sent again is nothing.
 */
export class ConfigLog {
  private cached: { end: number; applied: AppliedConfig | undefined } | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly deployment: Deployment) {}

  async current(): Promise<AppliedConfig | undefined> {
    return (await this.read()).applied;
  }

  /** What applying `config` would change. */
  async plan(config: Config): Promise<ReturnType<typeof diffConfig>> {
    return diffConfig((await this.current())?.config, config);
  }

  /**
   * Publishes what `edit` makes of the current configuration, which it must not modify. If this fails midway, some
   * shards may have the new version and others not: repeating it mends that.
   */
  apply(edit: (current: Config | undefined) => Config): Promise<ConfigChange> {
    const applied = this.queue.then(async () => {
      const change = await this.append(edit);
      await announceClock(this.deployment);
      await this.deployment.sendControl(configControls(this.deployment, change));
      return change;
    });
    this.queue = applied.catch(() => undefined);
    return applied;
  }

  /** Adds a version to the log, without telling the shards. */
  async append(edit: (current: Config | undefined) => Config): Promise<ConfigChange> {
    const { signer, topics, producer } = this.deployment;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      await sleep(Math.random() * attempt * BACK_OFF_MS);
      const { end: version, applied } = await this.read();
      const config = edit(applied?.config);
      const diff = diffConfig(applied?.config, config);
      if (diff.refusals.length) throw new ConfigRefusal(diff.refusals.join('\n'));
      const parts = toParts(version, config);
      await producer.send(parts.map((part) => controlMessage(signer, topics.config, 0, part)));
      // A rival that read the same end wrote the same version number, so the content must be compared too.
      const stored = await this.at(version);
      if (isDeepStrictEqual(stored, JSON.parse(JSON.stringify(config)))) return { version, config, ...diff };
    }
    throw new Error('the configuration kept changing meanwhile; nothing was applied');
  }

  /** The configuration of a version, if there is one. */
  async at(version: number): Promise<Config | undefined> {
    const { kafka, signer, topics } = this.deployment;
    let parts = 0;
    for await (const [record] of kafka.readRange(topics.config, 0, version, version + 1)) {
      const control = record && readControl(signer, topics.config, 0, record);
      if (control?.type === 'config' && control.version === version) ({ parts } = control);
    }
    return (await this.lastIn(version, version + parts))?.config;
  }

  private async read(): Promise<{ end: number; applied: AppliedConfig | undefined }> {
    const end = await this.deployment.kafka.endOffset(this.deployment.topics.config, 0);
    if (this.cached?.end === end) return this.cached;
    let applied: AppliedConfig | undefined;
    for (let back = 2; !applied && back / 4 < end; back *= 4) applied = await this.lastIn(Math.max(0, end - back), end);
    return (this.cached = { end, applied });
  }

  private async lastIn(from: number, to: number): Promise<AppliedConfig | undefined> {
    const { kafka, signer, topics } = this.deployment;
    let last: { version: number; slices: string[] } | undefined;
    let slices: string[] = [];
    for await (const records of kafka.readRange(topics.config, 0, from, to)) {
      for (const record of records) {
        const control = readControl(signer, topics.config, 0, record);
        const inPlace = control?.type === 'config' && record.offset === control.version + control.part;
        if (!inPlace || control.part === 0) slices = [];
        if (!inPlace || control.part !== slices.length) continue;
        if (slices.push(control.data) === control.parts) last = { version: control.version, slices };
      }
    }
    return last && { version: last.version, config: fromParts(last.slices) as Config };
  }
}
