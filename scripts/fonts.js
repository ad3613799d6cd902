import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { root } from './project.js';

const LIST = `${root}packages/reports/src/documents/fonts.json`;

/** Copies the fonts of the PDFs into dist/fonts/, and gives the paths that they came from. */
export function copyFonts() {
  const paths = Object.values(JSON.parse(readFileSync(LIST, 'utf8'))).map((file) => createRequire(LIST).resolve(file));
  mkdirSync(`${root}dist/fonts`, { recursive: true });
  for (const path of paths) copyFileSync(path, `${root}dist/fonts/${basename(path)}`);
  // The font engine reads Unicode's tables from beside its code, which is in the bundle.
  const engine = createRequire(createRequire(LIST).resolve('fontkit'));
  copyFileSync(engine.resolve('unicode-properties/data.trie'), `${root}dist/data.trie`);
  return paths;
}
