// Runs a TypeScript tool of the workspace: node scripts/run-tool.js ENTRY [ARGUMENT...]
// The tool gets a private copy of the built command in METERLINE_BIN, so that a build meanwhile does not disturb it.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { bundling, root } from './project.js';

const [entry] = process.argv.splice(2, 1);

// Under node_modules, where the native dependencies are found.
const cache = join(root, 'node_modules', '.cache');
mkdirSync(cache, { recursive: true });
const folder = mkdtempSync(join(cache, 'tool-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

for (const name of ['bin', 'dist', 'package.json']) cpSync(join(root, name), join(folder, name), { recursive: true });
process.env.METERLINE_BIN = join(folder, 'bin', 'meterline.js');

const outfile = join(folder, 'tool.js');
await build({ ...bundling, entryPoints: [entry], outfile });
await import(pathToFileURL(outfile));
