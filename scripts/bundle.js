// Bundles the workspace into dist/. A checkout and an installed package run this same output.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildConsole } from './console.js';
import { copyFonts } from './fonts.js';
import { thirdPartyLicenses } from './licenses.js';
import { bundling, libraries, root } from './project.js';

rmSync(`${root}dist`, { recursive: true, force: true });
const { metafile } = await build({
  ...bundling,
  entryPoints: { cli: 'packages/cli/src/main.ts', ...libraries },
  outdir: 'dist',
  splitting: true,
  metafile: true,
});
const inputs = [...Object.keys(metafile.inputs), ...(await buildConsole()), ...copyFonts()];
writeFileSync(`${root}dist/THIRD-PARTY-LICENSES.txt`, thirdPartyLicenses(root, inputs));
