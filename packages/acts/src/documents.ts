// Writes of a document: the whole configuration, all but its accounts, or one account.
import { Refusal, type Config } from '@meterline/contracts';
import { proposeAccount, proposeDocument, toConfig, type ProposeEdit } from '@meterline/deployment';
import type { ActBackend } from './backend.ts';
import type { ConfigResult } from './results.ts';
import { configure, type WriteOptions } from './configure.ts';

export interface DocumentOptions extends WriteOptions {
  prune?: boolean | undefined;
  /** In seconds. */
  from?: number | 'now' | undefined;
  /** Which version `checkVersion` is given. */
  matching?: 'version' | 'catalogVersion';
}

const resolveFrom = (backend: ActBackend, from: DocumentOptions['from']) => (from === 'now' ? backend.now() : from);

function guarded(propose: ProposeEdit, { checkVersion, matching = 'version' }: DocumentOptions): ProposeEdit {
  return async (snapshot) => {
    checkVersion?.(snapshot[matching]);
    const proposal = await propose(snapshot);
    return checkVersion && matching === 'version' ? { ...proposal, commutes: false } : proposal;
  };
}

export async function applyDocument(
  backend: ActBackend,
  config: Config,
  options: DocumentOptions,
): Promise<ConfigResult> {
  const propose = proposeDocument(config, { prune: options.prune, from: await resolveFrom(backend, options.from) });
  return configure(backend, guarded(propose, options), options);
}

/** Adds an account, or replaces its configuration. */
export async function applyAccount(
  backend: ActBackend,
  account: string,
  written: unknown,
  options: DocumentOptions,
): Promise<ConfigResult> {
  const replace = (record: { version: number } | undefined) => {
    options.checkVersion?.(record?.version ?? 0);
    return written;
  };
  return configure(backend, proposeAccount(account, replace, await resolveFrom(backend, options.from)), options);
}

export async function readVersion(backend: ActBackend, version: number) {
  const found = await backend.config.at(version);
  if (!found) throw new Refusal('not-found', `there is no version ${version} of the configuration`);
  return { ...found, config: toConfig(found.catalog, found.records) };
}

/** Applies an earlier version's document as a new version. */
export async function rollBack(backend: ActBackend, version: number, options: DocumentOptions): Promise<ConfigResult> {
  const { config, records } = await readVersion(backend, version);
  const from = await resolveFrom(backend, options.from);
  const restore = proposeDocument(config, { prune: options.prune, from, sources: records });
  const propose: ProposeEdit = async (snapshot) => ({ ...(await restore(snapshot)), restores: version });
  return configure(backend, guarded(propose, options), options);
}
