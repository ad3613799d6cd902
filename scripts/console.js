import { build } from 'esbuild';
import { root } from './project.js';

const SOURCES = ['main.tsx', 'styles/style.css', 'index.html', 'icon.svg'];

/** Builds the browser's files into dist/console/, and gives the paths of all that went into them. */
export async function buildConsole() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: SOURCES.map((path) => `services/console/src/${path}`),
    entryNames: '[name]',
    outdir: 'dist/console',
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox124', 'safari17.5'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}
