// Rollbacks and reverts. Each gives the shards the edits that stay, as they would read had the others never been made.
import { formatInstant } from '@meterline/calendar';
import { ConfigError, Refusal, formatPath, quote, readAccount, readConfig, same } from '@meterline/contracts';
import type { AccountHistory } from '@meterline/terms';
import type { ConfigEdit, Undo } from './entries.ts';
import { pathsOf, type Documents, type EditHistory, type PastEdit, type Step } from './history.ts';
import { described, toConfig, type ConfigSnapshot, type ProposeEdit, type ProposedEdit } from './proposals.ts';
import { changedPaths, overlap } from './rebase.ts';

export interface RollbackOptions {
  /** Also undoes the acts since. */
  prune?: boolean | undefined;
  /** Brings the configuration back only from then on, as an ordinary dated edit. */
  from?: number | undefined;
}

const VERSIONS_NAMED = 20;

function listed(versions: readonly number[]): string {
  const more = versions.length > VERSIONS_NAMED ? ` and ${versions.length - VERSIONS_NAMED} more` : '';
  return `${versions.length === 1 ? 'version' : 'versions'} ${versions.slice(0, VERSIONS_NAMED).join(', ')}${more}`;
}

async function historyWith(snapshot: ConfigSnapshot, version: number): Promise<EditHistory> {
  const history = await snapshot.history();
  if (history.has(version)) return history;
  throw new Refusal('not-found', `there is no version ${version} of the configuration`);
}

/** Refuses where an edit that stays is not valid without those that go, such as a change to a plan that they added. */
function checkSteps(steps: readonly Step[], target: Documents): void {
  const check = (who: string, read: () => unknown) => {
    try {
      read();
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const problems = error.problems.map(({ path, message }) => `${formatPath(path)}: ${message}`).join('; ');
      throw new Refusal('conflict', `${who} depends on what would be undone (${problems}): revert it first`);
    }
  };
  for (const { edit, catalog, accounts, under } of steps) {
    const who = `version ${edit.version}`;
    if (catalog) check(who, () => readConfig(catalog));
    for (const { name, after } of accounts) if (after) check(who, () => readAccount(under, name, after));
  }
  for (const [name, { version, config }] of target.records)
    check(`version ${version}`, () => readAccount(target.catalog, name, config));
}

/** What takes the configuration from the snapshot to `target`. The accounts in `named` are written even if they stay. */
async function editTo(snapshot: ConfigSnapshot, target: Documents, from?: number, named = new Set<string>()) {
  const records = await snapshot.accounts();
  const edit: ConfigEdit = {
    catalog: same(target.catalog, snapshot.catalog) ? undefined : target.catalog,
    accounts: [],
    from,
  };
  for (const name of new Set([...records.keys(), ...target.records.keys(), ...named])) {
    const [was, is] = [records.get(name), target.records.get(name)];
    if (named.has(name) || !same(was?.config, is?.config))
      edit.accounts.push([name, is?.config ?? null, (is ?? was)?.source ?? 'document']);
  }
  return { ...edit, ...described(snapshot.catalog, records, edit), kept: 0, overwritten: [] };
}

function accountHistories(steps: readonly Step[], since: number, names: ReadonlySet<string>) {
  const histories = new Map([...names].map((name): [string, AccountHistory] => [name, { before: null, writes: [] }]));
  for (const { edit, accounts } of steps) {
    for (const { name, after: config = null } of accounts) {
      const history = histories.get(name);
      if (history && edit.version < since) history.before = config;
      else history?.writes.push({ version: edit.version, from: edit.from, config });
    }
  }
  return [...histories];
}

const namesIn = (edits: readonly PastEdit[]) =>
  new Set(edits.flatMap(({ accounts }) => accounts.map((one) => one.name)));

/** Nothing takes back that an account was opened, so one that loses its entry may still be billed. */
function leftWithDefaults({ accounts }: ConfigEdit, { catalog: { accountDefaults = {} } }: Documents): string[] {
  if (!accountDefaults.plan && !accountDefaults.changes && !accountDefaults.subscriptions) return [];
  const goesOn = 'it goes on with accountDefaults, and may be billed their fees: close it if it should not exist';
  return accounts.flatMap(([name, config]) => (config ? [] : [`account ${quote(name)}: ${goesOn}`]));
}

/** The edit after which just the versions in `undone` do not count. */
async function leavingOut(snapshot: ConfigSnapshot, history: EditHistory, undone: ReadonlySet<number>) {
  const before = history.undoneAt();
  const affected = history.edits.filter(({ version }) => before.has(version) !== undone.has(version));
  const since = affected[0]?.version;
  if (since === undefined) return { accounts: [], changes: [], warnings: [], kept: 0, overwritten: [] };
  const target = history.without(undone);
  const steps = target.steps.filter(({ edit }) => edit.version >= since);
  checkSteps(steps, target);

  const everyone = affected.some((edit) => pathsOf(edit).some(([key]) => key === 'accountDefaults'));
  const names = namesIn(everyone ? history.edits.filter(({ version }) => version >= since) : affected);
  const hasCatalogs = affected.some(({ catalog }) => catalog);
  const versions = affected.map(({ version }) => version);
  const undo: Undo = {
    undone: versions.filter((version) => undone.has(version)),
    redone: versions.filter((version) => !undone.has(version)),
    since,
    catalogs: hasCatalogs
      ? steps.flatMap(({ edit, catalog }) => (catalog ? [[edit.version, catalog]] : []))
      : undefined,
    everyone,
    accounts: accountHistories(target.steps, since, names),
  };
  const edit = await editTo(snapshot, target, undefined, names);
  const summary = [
    ...(undo.undone.length > 0 ? [`${listed(undo.undone)}: undone`] : []),
    ...(undo.redone.length > 0 ? [`${listed(undo.redone)}: in force again`] : []),
  ];
  return {
    ...edit,
    catalog: hasCatalogs ? target.catalog : edit.catalog,
    undo,
    changes: edit.changes.length > 0 ? edit.changes : summary,
    warnings: [...leftWithDefaults(edit, target), ...edit.warnings.filter((text) => !text.includes('re-bills'))],
  };
}

/** One date for all that comes back would bring forward what the restored version had dated later. */
async function fromThenOn(snapshot: ConfigSnapshot, history: EditHistory, undone: ReadonlySet<number>, from: number) {
  const target = history.without(undone);
  checkSteps([], target);
  const paths = changedPaths(
    toConfig(snapshot.catalog ?? target.catalog, await snapshot.accounts()),
    toConfig(target.catalog, target.records),
  );
  for (const dated of history.dated(undone).filter((one) => one.from > from)) {
    const path = dated.paths.find((one) => paths.some((other) => overlap(one, other)));
    if (!path) continue;
    throw new Refusal(
      'conflict',
      `version ${dated.version} sets ${formatPath([...path])} from ${formatInstant(dated.from)}, and this would bring that forward: roll back with no time, which keeps every date`,
    );
  }
  const edit = await editTo(snapshot, target, from);
  const stays = `the time before ${formatInstant(from)} stays billed as the later edits had it: roll back with no time to mend that too`;
  return { ...edit, warnings: edit.changes.length > 0 ? [stays, ...edit.warnings] : edit.warnings };
}

/** To revert an act is itself an act on that account, and a rollback keeps it as one. */
function actsRevertedAfter({ edits, undos }: EditHistory, version: number): number[] {
  const reverts = undos.filter((undo) => undo.isRevert && undo.version > version);
  const touched = new Set(reverts.flatMap(({ undone, redone }) => [...undone, ...redone]));
  return edits.flatMap((edit) => (edit.isAct && touched.has(edit.version) ? [edit.version] : []));
}

/** Undoes every edit after `version` but the acts, and brings back those that were undone since. */
export function proposeRollback(version: number, { prune, from }: RollbackOptions = {}): ProposeEdit {
  return async (snapshot): Promise<ProposedEdit> => {
    const history = await historyWith(snapshot, version);
    const [undone, undoneNow] = [history.undoneAt(version), history.undoneAt()];
    const later = history.edits.filter((edit) => edit.version > version);
    const acts = new Set(later.filter((edit) => edit.isAct && !undoneNow.has(edit.version)));
    for (const edit of later) if (prune || !acts.has(edit)) undone.add(edit.version);
    for (const act of prune ? [] : actsRevertedAfter(history, version)) {
      if (undoneNow.has(act)) undone.add(act);
      else undone.delete(act);
    }
    const edit = await (from === undefined
      ? leavingOut(snapshot, history, undone)
      : fromThenOn(snapshot, history, undone, from));
    const names = [...namesIn([...acts])];
    if (!prune) return { ...edit, kept: names.length, restores: version };
    const warnings = names.map((name) => `account ${quote(name)}: this undoes what was written for it alone`);
    return { ...edit, warnings: [...warnings, ...edit.warnings], overwritten: names, restores: version };
  };
}

/** Undoes one version. To undo a rollback or a revert is to bring back what that undid. */
export function proposeRevert(version: number): ProposeEdit {
  return async (snapshot): Promise<ProposedEdit> => {
    const history = await historyWith(snapshot, version);
    if (version === history.edits[0]?.version)
      throw new Refusal(
        'conflict',
        `version ${version} is the first, and has nothing before it: apply another document`,
      );
    const { undone: comeBack = [], redone: go = [version] } =
      history.undos.find((one) => one.version === version) ?? {};
    const [before, undone] = [history.undoneAt(), history.undoneAt()];
    for (const one of go) undone.add(one);
    for (const one of comeBack) undone.delete(one);
    const paths = history.edits
      .filter((edit) => before.has(edit.version) !== undone.has(edit.version))
      .flatMap(pathsOf);
    for (const later of history.edits.filter((edit) => edit.version > version && !undone.has(edit.version)).reverse()) {
      const path = pathsOf(later).find((one) => paths.some((other) => overlap(one, other)));
      if (!path) continue;
      throw new Refusal(
        'conflict',
        `version ${later.version} has edited ${formatPath([...path])} since: revert that first, or roll back`,
      );
    }
    return { ...(await leavingOut(snapshot, history, undone)), reverts: version };
  };
}
