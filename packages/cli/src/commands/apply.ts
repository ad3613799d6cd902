import type { Command } from 'commander';
import { print, printable } from '../terminal.ts';

const LINES_SHOWN = 200;

async function show(prefix: string, lines: readonly string[]): Promise<void> {
  for (const line of lines.slice(0, LINES_SHOWN)) await print(prefix + printable(line));
  if (lines.length > LINES_SHOWN) await print(`${prefix}and ${lines.length - LINES_SHOWN} more`);
}

async function run(file: string, { dryRun }: { dryRun?: boolean }): Promise<void> {
  const config = await (await import('@meterline/files')).loadConfig(file);
  const [{ ConfigLog, ConfigRefusal }, { withDeployment }] = await Promise.all([
    import('@meterline/deployment'),
    import('../deployment.ts'),
  ]);
  await withDeployment(
    async (deployment) => {
      const log = new ConfigLog(deployment);
      const applied = dryRun ? undefined : await log.apply(() => config);
      const { changes, warnings, refusals } = applied ?? (await log.plan(config));
      await show('', changes.length ? changes : ['No changes.']);
      await show('warning: ', warnings);
      if (refusals.length) throw new ConfigRefusal(refusals.join('\n'));
      await print(applied ? `Applied as version ${applied.version}.` : 'Nothing was applied.');
    },
    { needsSecret: true },
  );
}

export function addApply(program: Command): void {
  program
    .command('apply')
    .description('validate and publish a configuration')
    .argument('<file>', 'the whole configuration, as YAML or JSON')
    .option('--dry-run', 'only show what would change')
    .action(run);
}
