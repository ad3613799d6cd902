// Reads earlier versions of the configuration, and the dates of its edits.
import { formatInstant } from '@meterline/calendar';
import { Refusal, formatPath } from '@meterline/contracts';
import type { VersionedConfig } from '@meterline/contracts/responses';
import { toConfig, type ConfigSnapshot } from '@meterline/deployment';
import type { ActBackend } from './backend.ts';

export async function readVersion(backend: ActBackend, version: number) {
  const found = await backend.config.at(version);
  if (!found) throw new Refusal('not-found', `there is no version ${version} of the configuration`);
  return toConfig(found.catalog, found.records);
}

/** The edits whose dates hold, as of `version` or else now. With `account`, those of its entry alone. */
export async function datedEdits(
  snapshot: ConfigSnapshot,
  { version, account }: { version?: number | undefined; account?: string | undefined } = {},
): Promise<NonNullable<VersionedConfig['dated']>> {
  if (!snapshot.mayHaveDates) return [];
  return (await snapshot.history(version)).dated().flatMap((edit) => {
    const paths = edit.paths.filter(([key, name]) => account === undefined || (key === 'accounts' && name === account));
    if (paths.length === 0) return [];
    return [{ version: edit.version, from: formatInstant(edit.from), places: paths.map((path) => formatPath(path)) }];
  });
}
