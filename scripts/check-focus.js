// Checks the example month's FOCUS export with the FinOps Foundation's focus-validator. It needs Python 3.12 or newer:
// name it in PYTHON if that is not python3. Exits with 1 if a rule fails that is not listed below.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const venv = `${root}node_modules/.cache/focus-validator`;
const file = `${venv}/focus.csv`;

// The validator pins NumPy 1, which the newest pyarrow no longer loads with.
const PACKAGES = ['focus-validator==2.2.1', 'pyarrow<22'];
const CRITERIA = [
  'ACCOUNT_NAMING',
  'BILLING_BASED_ON_PROVISIONED_RESOURCES',
  'COMMITMENT_DISCOUNT',
  'MULTIPLE_PRICING_CATEGORIES',
  'NEGOTIATED_PRICING',
  'PUBLIC_PRICE_LIST',
  'TAGGING',
  'UNIT_PRICING',
  'USAGE_MEASUREMENT',
].map((name) => `${name}_SUPPORTED`);
const NO_STATUS = 'every Usage row has one, but the rule also reads CommitmentDiscountStatus, which is not exported';
const KNOWN = {
  ...Object.fromEntries([0, 3, 4, 5, 6].map((rule) => [`ConsumedQuantity-C-00${rule}-C`, NO_STATUS])),
  'EffectiveCost-C-005-C': 'prepayments are not spread over the usage they cover',
  'InvoiceId-C-004-C': 'it is for charges with no invoice, and the validator applies it to all',
};

const run = (command, args, cwd = root) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

if (!existsSync(`${venv}/bin/pip`)) run(process.env.PYTHON ?? 'python3', ['-m', 'venv', venv]);
run(`${venv}/bin/pip`, ['install', '--quiet', '--disable-pip-version-check', ...PACKAGES]);
const month = ['billing.yaml', 'usage.jsonl', 'counts.csv'].map((name) => `examples/month/${name}`);
run(process.execPath, ['bin/meterline.js', 'export', 'focus', '--output', file, '--config', ...month]);

// It looks for its list of currencies under the working directory.
const installed = run(`${venv}/bin/python`, ['-c', 'import sysconfig; print(sysconfig.get_path("purelib"))']);
const flags = ['--validate-version', '1.2', '--block-download', '--applicability-criteria', CRITERIA.join()];
const report = run(`${venv}/bin/focus-validator`, ['--data-file', file, ...flags], installed);

const summary = /^Total: .*/m.exec(report)?.[0];
if (!summary) throw new Error(`the validator gave no result:\n${report}`);
console.log(summary);
for (const [, rule, detail] of report.matchAll(/(\S+): FAIL +(.*)/g)) {
  console.log(`${rule}: ${KNOWN[rule] ? `known: ${KNOWN[rule]}` : detail}`);
  if (!KNOWN[rule]) process.exitCode = 1;
}
