// Bundles the benchmark the way the product is bundled, and runs it.
import { build } from 'esbuild';
import { bundling, root } from '../scripts/project.js';

await build({
  ...bundling,
  absWorkingDir: `${root}bench`,
  entryPoints: {
    main: 'src/main.ts',
    rival: 'src/rivals/main.ts',
    probe: 'src/harness/probe.ts',
    gateway: 'src/harness/gateway.ts',
  },
  outdir: 'dist',
});
process.env.METERLINE_BIN ??= `${root}bin/meterline.js`;
await import('./dist/main.js');
