// Bundles the benchmark the way the product is bundled, and runs it.
import { build } from 'esbuild';
import { manifest, root } from '../scripts/project.js';

await build({
  absWorkingDir: `${root}bench`,
  entryPoints: { main: 'src/main.ts', rival: 'src/rivals/main.ts', probe: 'src/harness/probe.ts' },
  outdir: 'dist',
  bundle: true,
  format: 'esm',
  platform: 'node',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  loader: { '.lua': 'text', '.avsc': 'text' },
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  logLevel: 'warning',
});
process.env.METERLINE_BIN ??= `${root}bin/meterline.js`;
await import('./dist/main.js');
