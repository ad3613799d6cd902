// Writes of a document: the whole configuration, all but its accounts, or one account. And undoing them.
import type { Config } from '@meterline/contracts';
import {
  proposeAccount,
  proposeDocument,
  proposeRevert,
  proposeRollback,
  type ProposeEdit,
} from '@meterline/deployment';
import type { ActBackend } from './backend.ts';
import type { ConfigResult } from './results.ts';
import { datedEdits } from './versions.ts';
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
  const result = await configure(backend, guarded(propose, options), options);
  const dated = result.noEffect && (await backend.config.read((snapshot) => datedEdits(snapshot))).at(-1);
  if (!dated) return result;
  const remark = `The dates of earlier edits still hold, such as ${dated.from} for version ${dated.version}: to change one, revert that version first`;
  return { ...result, noEffect: `${result.noEffect}. ${remark}` };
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

/** Undoes the edits after a version. */
export async function rollBack(backend: ActBackend, version: number, options: DocumentOptions): Promise<ConfigResult> {
  const propose = proposeRollback(version, { prune: options.prune, from: await resolveFrom(backend, options.from) });
  return configure(backend, guarded(propose, options), options);
}

/** Undoes one version. */
export const revert = (backend: ActBackend, version: number, options: WriteOptions) =>
  configure(backend, guarded(proposeRevert(version), options), options);
