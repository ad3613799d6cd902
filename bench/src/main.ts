import { Lab, note } from './harness/lab.ts';
import { readOptions } from './options.ts';
import { Plan } from './plan.ts';
import { fixed } from './report/format.ts';
import { otherTables } from './report/others.ts';
import { headline } from './report/ratios.ts';
import { throughputTables } from './report/throughput.ts';
import { Results } from './results.ts';

const options = readOptions();
const { events, formats } = options;
const results = new Results(options);
const lab = new Lab(options);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

try {
  if (!options.report) await new Plan(lab, results).run();
} catch (error) {
  note(`The benchmark failed: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
} finally {
  await lab.close();
}

const tables = options.profile ? [] : [...throughputTables(results, events), ...otherTables(results, events)];
if (tables.length) console.log([`\n${fixed(events)} events; ${results.machines.join('; ')}`, ...tables].join('\n\n'));
if (options.json && !process.exitCode) console.log(JSON.stringify(headline(results, events, formats[0] ?? 'json')));
// After a failure, a poll may still be waiting for what will never come.
if (process.exitCode) process.stdout.write('', () => process.exit());
