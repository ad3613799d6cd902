// Bundles the workspace into dist/. A checkout and an installed package run this same output.
import { rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { buildDashboard } from './dashboard.js';
import { thirdPartyLicenses } from './licenses.js';
import { libraries, manifest, root } from './project.js';

rmSync(`${root}dist`, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: { cli: 'packages/cli/src/main.ts', ...libraries },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // What the root manifest names is installed beside the bundle. The rest, patched kafkajs included, goes inside it.
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  loader: { '.lua': 'text', '.avsc': 'text' },
  banner: {
    js: "import { createRequire as __require_ } from 'node:module'; const require = __require_(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
const inputs = [...Object.keys(metafile.inputs), ...(await buildDashboard())];
writeFileSync(`${root}dist/THIRD-PARTY-LICENSES.txt`, thirdPartyLicenses(root, inputs));
