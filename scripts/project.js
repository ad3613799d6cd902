import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const manifest = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

/** The source of each `meterline/<name>`. */
export const libraries = {
  producer: 'packages/producer/src/index.ts',
  consumer: 'packages/consumer/src/index.ts',
  engine: 'packages/engine/src/public.ts',
};

/** How esbuild bundles the workspace's sources for Node. */
export const bundling = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // What the root manifest names is installed beside the bundle. The rest, patched kafkajs included, goes inside it.
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  loader: { '.lua': 'text', '.avsc': 'text' },
  banner: {
    js: "import { createRequire as __require_ } from 'node:module'; const require = __require_(import.meta.url);",
  },
  logLevel: 'warning',
};
