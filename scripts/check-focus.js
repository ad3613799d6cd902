// Checks a FOCUS export with the FinOps Foundation's focus-validator: the file that is named, or else the example month's.
// It needs Python 3.12 or newer: name it in PYTHON if that is not python3. Exits with 1 if a sound rule fails.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const venv = `${root}node_modules/.cache/focus-validator`;
const [given] = process.argv.slice(2);
const file = resolve(given ?? `${venv}/focus.csv`);

// The validator pins NumPy 1, which the newest pyarrow no longer loads with.
const PACKAGES = ['focus-validator==2.2.1', 'pyarrow<22'];
const CRITERIA = [
  'ACCOUNT_NAMING',
  'BILLING_BASED_ON_PROVISIONED_RESOURCES',
  'COMMITMENT_DISCOUNT',
  'MULTIPLE_PRICING_CATEGORIES',
  'NEGOTIATED_PRICING',
  'PUBLIC_PRICE_LIST',
  'RESOURCE_TYPE_ASSIGNMENT',
  'TAGGING',
  'UNIT_PRICING',
  'USAGE_MEASUREMENT',
].map((name) => `${name}_SUPPORTED`);
/** Rules that the validator encodes otherwise than it words them. The reports' tests check them as worded. */
const MISCODED = {
  'CommitmentDiscountStatus-C-004-C': 'its condition is inverted: it wants a status where there is no commitment',
  'EffectiveCost-C-005-C': 'it is for purchases that cover later charges, and is applied to licenses and plans too',
  'InvoiceId-C-004-C': 'it is for charges with no invoice, and is applied to all',
};

const run = (command, args, cwd = root) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

if (!existsSync(`${venv}/bin/pip`)) run(process.env.PYTHON ?? 'python3', ['-m', 'venv', venv]);
run(`${venv}/bin/pip`, ['install', '--quiet', '--disable-pip-version-check', ...PACKAGES]);
const month = ['billing.yaml', 'usage.jsonl', 'counts.csv'].map((name) => `examples/month/${name}`);
if (!given) run(process.execPath, ['bin/meterline.js', 'export', 'focus', '--output', file, '--config', ...month]);

// It looks for its list of currencies under the working directory.
const installed = run(`${venv}/bin/python`, ['-c', 'import sysconfig; print(sysconfig.get_path("purelib"))']);
const flags = ['--validate-version', '1.2', '--block-download', '--applicability-criteria', CRITERIA.join()];
const report = run(`${venv}/bin/focus-validator`, ['--data-file', file, ...flags], installed);

const summary = /^Total: .*/m.exec(report)?.[0];
if (!summary) throw new Error(`the validator gave no result:\n${report}`);
console.log(summary);
for (const [, rule, detail] of report.matchAll(/(\S+): FAIL +(.*)/g)) {
  // A group of rules fails with any rule in it, which is listed too.
  if (detail.includes('failed child rules')) continue;
  console.log(`${rule}: ${MISCODED[rule] ? `the validator's fault: ${MISCODED[rule]}` : detail}`);
  if (!MISCODED[rule]) process.exitCode = 1;
}
