import { writeFile } from 'node:fs/promises';
import type { ReadOptions } from '@meterline/files';
import type { Command } from 'commander';
import { withSpellingOptions } from '../options.ts';
import { Progress, percent, print } from '../terminal.ts';

interface InitConfigFlags extends ReadOptions {
  output?: string;
}

const shellWord = (text: string) => (/^[\w./+:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

function billCommand(file: string, as: string | undefined, flags: InitConfigFlags): string {
  const { output = 'FILE', timeZone, dateOrder, decimal, encoding } = flags;
  const given = { config: output, as, 'time-zone': timeZone, 'date-order': dateOrder, decimal, encoding };
  const words = Object.entries(given).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, value]));
  return ['meterline', 'bill', ...words, file].map(shellWord).join(' ');
}

async function writeNew(path: string, text: string): Promise<void> {
  try {
    await writeFile(path, text, { flag: 'wx' });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EEXIST') throw cause;
    throw new Error(`${path} exists already; remove it, or name another file`, { cause });
  }
}

async function run(file: string, flags: InitConfigFlags): Promise<void> {
  const { starterConfig } = await import('@meterline/files');
  const progress = new Progress();
  const onProgress = (bytes: number, total?: number) =>
    progress.update(() => `Reading ${file}: ${total ? percent(bytes, total) : `${bytes} bytes`}`);
  const { text, as, unusable } = await starterConfig(file, { ...flags, onProgress }).finally(() => progress.clear());
  if (flags.output === undefined) await print(text.trimEnd());
  else await writeNew(flags.output, text);
  if (unusable) progress.note(`note: ${unusable.count} rows or events would be rejected, first at ${unusable.first}`);
  progress.note(`Edit the lines marked CHECK, then run: ${billCommand(file, as, flags)}`);
}

export function addInitConfig(program: Command): void {
  const command = program
    .command('init-config')
    .description('write a starting configuration from a file of usage')
    .argument('<file>', 'events, or any CSV with a column of times; - is standard input')
    .option('--output <file>', 'a new file to write (default: standard output)')
    .option('--as <name>', 'what to name the mapping, if the file needs one', 'usage');
  withSpellingOptions(command).action(run);
}
