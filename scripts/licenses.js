import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';

const PACKAGE_DIR = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LEGAL_FILE = /^(licen[cs]e|copying|notice)/i;
/** Some packages keep their licence as the last section of the README. */
const README_SECTION = /^#*\s*licen[cs]e\b[^]*/im;

function legalTexts(dir) {
  const files = readdirSync(dir, { withFileTypes: true }).filter((entry) => entry.isFile());
  const read = (pattern) =>
    files.filter(({ name }) => pattern.test(name)).map(({ name }) => readFileSync(join(dir, name), 'utf8'));
  const texts = read(LEGAL_FILE);
  return texts.length > 0 ? texts : read(/^readme/i).flatMap((text) => README_SECTION.exec(text) ?? []);
}

function describe(dir) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'));
  const texts = legalTexts(dir).map((text) => text.trim());
  if (texts.length === 0 && !license) throw new Error(`${name} is bundled, but states no licence`);
  if (texts.length === 0) texts.push(`By ${author?.name ?? author ?? 'its authors'}. It comes with no licence text.`);
  return [`${name} ${version}${license ? ` (${license})` : ''}`, ...texts].join('\n\n');
}

/** The licence texts of the packages that `inputs`, which are esbuild's paths from `root`, come from. */
export function thirdPartyLicenses(root, inputs) {
  const dirs = new Set(inputs.flatMap((path) => PACKAGE_DIR.exec(path.replace(/^[\w-]{2,}:/, '')) ?? []));
  const entries = new Set([...dirs].map((dir) => describe(resolve(root, dir))).sort());
  const heading = 'Meterline bundles these packages. Those named in the patches folder of its source are modified.';
  return `${[heading, ...entries].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}
