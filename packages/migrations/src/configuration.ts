// Each version in format 1's configuration log is a whole document, with no word on who wrote it or what it changed.
import type { AccountDocument, Catalog, Config } from '@meterline/contracts';

type AccountEdit = [name: string, config: AccountDocument, source: 'unknown'];

/** A whole document as an edit. It does not tell whether a document or a write of its own made each account. */
export function wholeConfigEdit({ accounts = {}, ...catalog }: Config): { catalog: Catalog; accounts: AccountEdit[] } {
  return { catalog, accounts: Object.entries(accounts).map(([name, config]) => [name, config, 'unknown']) };
}

/** The history's entry for a whole document that was appended to the log at this time. */
export const wholeConfigNote = (timeMs: number) => ({
  at: new Date(timeMs).toISOString(),
  by: null,
  changes: ['the whole configuration: applied'],
  changeCount: 1,
});

interface StoredProfile {
  written?: AccountDocument;
  revisions: readonly { config: AccountDocument }[];
}

/** An account as it was last written. Format 1 stored it only with its defaults filled in. */
export const writtenOf = ({ written, revisions }: StoredProfile): AccountDocument =>
  written ?? revisions.at(-1)?.config ?? {};
