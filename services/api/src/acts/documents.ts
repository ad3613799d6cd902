// Writes of the whole configuration, or of all but its accounts.
import type { Config } from '@meterline/contracts';
import { planDocument, toConfig, type Planner } from '@meterline/deployment';
import type { Backend } from '../backends/backend.ts';
import { Problem } from '../problem.ts';
import type { ConfigResult } from '../responses.ts';
import { checkMatch, configure, type WriteOptions } from './configure.ts';

export interface DocumentOptions extends WriteOptions {
  prune?: boolean | undefined;
  /** In seconds. */
  from?: number | 'now' | undefined;
  ifMatch?: string | undefined;
  /** Which version `ifMatch` is about. */
  matching?: 'version' | 'catalogVersion';
}

export const resolveFrom = (backend: Backend, from: DocumentOptions['from']) => (from === 'now' ? backend.now() : from);

function guarded(planner: Planner, { ifMatch, matching = 'version' }: DocumentOptions): Planner {
  return async (snapshot) => {
    checkMatch(ifMatch, snapshot[matching]);
    const plan = await planner(snapshot);
    return ifMatch !== undefined && matching === 'version' ? { ...plan, commutes: false } : plan;
  };
}

export async function applyDocument(backend: Backend, config: Config, options: DocumentOptions): Promise<ConfigResult> {
  const planner = planDocument(config, { prune: options.prune, from: await resolveFrom(backend, options.from) });
  return configure(backend, guarded(planner, options), options);
}

export async function readVersion(backend: Backend, version: number) {
  const found = await backend.config.at(version);
  if (!found) throw new Problem(404, `there is no version ${version} of the configuration`);
  return { ...found, config: toConfig(found.catalog, found.records) };
}

/** Applies an earlier version's document as a new version. */
export async function rollBack(backend: Backend, version: number, options: DocumentOptions): Promise<ConfigResult> {
  const { config, records } = await readVersion(backend, version);
  const from = await resolveFrom(backend, options.from);
  const restore = planDocument(config, { prune: options.prune, from, sources: records });
  const planner: Planner = async (snapshot) => ({ ...(await restore(snapshot)), restores: version });
  return configure(backend, guarded(planner, options), options);
}
