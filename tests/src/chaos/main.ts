// pnpm chaos [--short] [--seed N] [--faults N] [--events N] [--without position-check|fence]
import { mkdtempSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { GUARDS, type Guard } from './calls.ts';
import { run } from './run.ts';
import { KINDS } from './schedule.ts';

const PROBLEMS_SHOWN = 3;

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const options = new Command('pnpm chaos')
  .description('Runs workers through faults on private servers, and compares what they publish with bill.')
  .option('--seed <number>', 'decides the events and the order of the faults', wholeNumber, 1)
  .option('--faults <number>', 'how many faults must take effect', wholeNumber, 200)
  .option(
    '--events <number>',
    'how many events must flow meanwhile (default: 1,000 for each fault, or 200 if short)',
    wholeNumber,
  )
  .addOption(new Option('--short', 'each kind of fault once').conflicts('faults'))
  .addOption(new Option('--without <guard>', 'take a guard out of the commit').choices(Object.keys(GUARDS)))
  .parse()
  .opts<{ seed: number; faults: number; events?: number; short?: true; without?: Guard }>();

const { seed, without } = options;
const faults = options.short ? KINDS.length : options.faults;
const folder = mkdtempSync(join(tmpdir(), 'meterline-chaos-'));
const logFile = join(folder, 'workers.log');
const log = openSync(logFile, 'w');
const counts = new Map(KINDS.map((kind) => [kind, 0]));
const seconds = () => `${Math.round(process.uptime())} s`;
let done = 0;

// SIGTERM ends the faults, and the run is judged as far as it got.
const cutShort = new AbortController();
process.removeAllListeners('SIGTERM').once('SIGTERM', () => cutShort.abort());

console.log(
  `Seed ${seed}, ${faults} faults${without ? `, without the ${without}` : ''}. The workers log to ${logFile}`,
);
const { figures, checks } = await run({
  seed,
  faults,
  events: options.events ?? (options.short ? 200 : 1000) * faults,
  folder,
  without,
  signal: cutShort.signal,
  onLogLine: (text) => writeSync(log, `${text}\n`),
  onAttempt({ kind, role }, tookEffect, tookMs) {
    if (tookEffect) counts.set(kind, (counts.get(kind) ?? 0) + 1);
    const outcome = tookEffect ? `${++done}/${faults}` : 'no effect:';
    console.log(`${seconds().padStart(7)}  ${outcome} ${kind} (${role}, ${(tookMs / 1000).toFixed(1)} s)`);
  },
});

for (const table of [[...counts], Object.entries(figures)]) {
  console.log(`\n${table.map(([name, count]) => `${String(count).padStart(8)}  ${name}`).join('\n')}`);
}
console.log();
for (const [check, problems] of Object.entries(checks)) {
  console.log(problems.length ? `FAILED  ${check} (${problems.length})` : `ok      ${check}`);
  for (const problem of problems.slice(0, PROBLEMS_SHOWN)) console.log(`    ${problem}`);
}
writeFileSync(join(folder, 'problems.txt'), Object.values(checks).flat().join('\n'));
const failed = done < faults || Object.values(checks).some((problems) => problems.length > 0);
console.log(`\n${failed ? 'Failed' : 'Passed'} after ${done} faults in ${seconds()}, with seed ${seed}.`);
if (!failed) rmSync(folder, { recursive: true });
process.exit(failed ? 1 : 0);
