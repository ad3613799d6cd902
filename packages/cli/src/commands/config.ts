import { Option, type Command } from 'commander';
import {
  fromArgument,
  runEdit,
  showLines,
  withBackend,
  withEditOptions,
  type ChangeFlags,
  type DocumentFlags,
} from '../changing.ts';
import { withDeployment } from '../deployment.ts';
import { formatOption, wholeNumberArgument } from '../options.ts';
import { print, printable } from '../terminal.ts';

const versionArgument = wholeNumberArgument(0, Number.MAX_SAFE_INTEGER);

async function history({ limit, format }: { limit: number; format: string }): Promise<void> {
  const versions = await withBackend(({ config }) => config.history(limit));
  if (versions.length === 0 && format === 'table') await print('No configuration has been applied.');
  for (const entry of versions) {
    const { version, at, by, from, restores, reverts, changes, changeCount } = entry;
    const title = [
      `Version ${version}`,
      `${at.slice(0, 19)}Z`,
      by && `by ${by}`,
      restores && `back to ${restores}`,
      reverts && `reverts ${reverts}`,
      from && `takes effect from ${from}`,
    ]
      .filter(Boolean)
      .join(', ');
    await print(format === 'json' ? JSON.stringify(entry) : printable(title));
    if (format === 'table') await showLines('  ', changes, changeCount);
  }
}

async function show(
  version: number | undefined,
  { account, format }: { account?: string; format: string },
): Promise<void> {
  const { document, dated } = await withBackend(async (backend, acts) => {
    const { own, quote } = await import('@meterline/contracts');
    const { toConfig } = await import('@meterline/deployment');
    const whole = version === undefined ? undefined : await acts.readVersion(backend, version);
    const found = await backend.config.read(async ({ catalog, accounts, account: recordOf }) => {
      if (account === undefined) return whole ?? (catalog && toConfig(catalog, await accounts()));
      return whole ? own(whole.accounts, account) : (await recordOf(account))?.config;
    });
    const dates = await backend.config.read((snapshot) => acts.datedEdits(snapshot, { version, account }));
    if (found) return { document: found, dated: dates };
    throw new Error(
      account === undefined ? 'no configuration has been applied' : `the account ${quote(account)} is not configured`,
    );
  });
  const notes = dated.map((edit) =>
    printable(`Version ${edit.version} takes effect from ${edit.from}: ${edit.places.join(', ')}`),
  );
  if (format === 'json') {
    // JSON has no comments, and apply takes no other keys.
    for (const note of notes) console.error(note);
    return void (await print(JSON.stringify(document)));
  }
  const { stringify } = (await import('yaml')).default;
  for (const note of notes) await print(`# ${note}`);
  await print(stringify(document, { aliasDuplicateObjects: false }).trimEnd());
}

const rollback = (version: number, flags: DocumentFlags) =>
  runEdit(
    flags,
    (backend, acts, options) => acts.rollBack(backend, version, { ...flags, ...options }),
    (accounts) => `Kept what acts have done to ${accounts} since. --prune undoes that too.`,
  );

const revert = (version: number, flags: ChangeFlags) =>
  runEdit(flags, (backend, acts, options) => acts.revert(backend, version, options));

async function resend({ after }: { after: number }): Promise<void> {
  const { ConfigLog } = await import('@meterline/deployment');
  const count = await withDeployment((deployment) => new ConfigLog(deployment).resend(after), { needsSecret: true });
  await print(`Sent ${count} ${count === 1 ? 'version' : 'versions'} again.`);
}

export function addConfig(program: Command): void {
  const config = program.command('config').description('read the versions of the configuration, or undo some');
  config
    .command('history')
    .description('list what changed, when and by whom, newest first')
    .option('--limit <count>', 'how many versions', wholeNumberArgument(1, 1_000_000), 20)
    .addOption(formatOption())
    .action(history);
  config
    .command('show')
    .description('print the configuration, as apply takes it')
    .argument('[version]', 'by default, the latest', versionArgument)
    .option('--account <name>', "only this account's entry")
    .addOption(new Option('--format <format>', 'how to print').choices(['yaml', 'json']).default('yaml'))
    .action(show);
  const back = config
    .command('rollback')
    .description('undo the edits after a version, and correct what they billed')
    .argument('<version>', 'from "config history"', versionArgument);
  withEditOptions(back)
    .option(
      '--from <time>',
      'bring it back only from then on, or "now", and leave the past as it is billed',
      fromArgument,
    )
    .option('--prune', 'also undo what acts did to single accounts')
    .action(rollback);
  const one = config
    .command('revert')
    .description('undo one version, as if it had never been applied')
    .argument('<version>', 'from "config history"', versionArgument);
  withEditOptions(one).action(revert);
  config
    .command('resend')
    .description('send versions to the shards again, when a rejection asks for it; it changes nothing else')
    .requiredOption('--after <version>', 'the last version that the shard has', versionArgument)
    .action(resend);
}
