// Writes one self-contained dist/<name>.d.ts for each library. It is slow, so only packing runs it.
import { writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';
import { libraries, root } from './project.js';

const entries = Object.values(libraries).map((path) => ({
  filePath: `${root}${path}`,
  libraries: { allowedTypesLibraries: [] },
  output: { noBanner: true, exportReferencedTypes: false },
}));
const texts = generateDtsBundle(entries, { preferredConfigPath: `${root}scripts/tsconfig.declarations.json` });
Object.keys(libraries).forEach((name, index) => writeFileSync(`${root}dist/${name}.d.ts`, texts[index]));
