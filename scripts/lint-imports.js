// Two ESLint rules: packages import only those below them, and no files import each other in a circle.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';
import { root } from './project.js';

const PURE = [
  'money',
  'calendar',
  'state',
  'contracts',
  'terms',
  'rating',
  'tax',
  'invoicing',
  'journal',
  'collections',
  'migrations',
  'metering',
  'engine',
];

/** From the bottom up. A package may import those of lower layers, and none of its own layer. */
const LAYERS = [
  ...PURE.map((name) => [name]),
  ['runtime', 'servers'],
  ['kafka', 'avro', 'files'],
  ['store', 'reports'],
  ['deployment'],
  ['worker', 'producer', 'consumer'],
  ['windowing', 'month-close', 'agent'],
  ['audit', 'acts'],
  ['api'],
  ['console', 'testing'],
  ['cli'],
];

/** These know less than their layer allows. */
const ONLY = { runtime: [], kafka: ['runtime'], files: PURE, reports: [...PURE, 'files'] };

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));
const pathOf = (file) => relative(root, file).split(sep).join('/');
const packageOf = (file) => /^(?:packages|services)\/([^/]+)\//.exec(pathOf(file))?.[1];

/** Calls `visit` with each module name that a file imports from, statically or not. */
function onImports(visit) {
  const each = ({ source }) => typeof source?.value === 'string' && visit(source.value, source);
  return { ImportDeclaration: each, ImportExpression: each, ExportAllDeclaration: each, ExportNamedDeclaration: each };
}

function wrongDirection(file, specifier) {
  const from = packageOf(file);
  if (specifier.startsWith('.')) {
    const to = packageOf(resolve(dirname(file), specifier));
    return to && to !== from && `Import ${to} by its name, not by a path.`;
  }
  const to = /^@meterline\/([^/]+)/.exec(specifier)?.[1];
  if (!to) return undefined;
  const unplaced = [from, to].find((name) => layerOf(name) < 0);
  if (unplaced) return `Give ${unplaced} a layer in scripts/lint-imports.js.`;
  const allowed = ONLY[from]?.includes(to) ?? layerOf(to) < layerOf(from);
  return !allowed && `${from} must not import ${to}: see the layers in scripts/lint-imports.js.`;
}

/** The files that `file` imports by path. Circles through package names are ruled out by the layers. */
function importsOf(file) {
  if (!/\.(tsx?|js)$/.test(file) || !existsSync(file)) return [];
  const names = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
  return names.filter((name) => name.startsWith('.')).map((name) => resolve(dirname(file), name));
}

/** A way from `file` to `goal`, through files that are not in `seen`. */
function findWay(file, goal, seen) {
  if (file === goal) return [file];
  if (seen.has(file)) return undefined;
  seen.add(file);
  for (const next of importsOf(file)) {
    const way = findWay(next, goal, seen);
    if (way) return [file, ...way];
  }
}

const direction = {
  create: ({ filename, report }) =>
    onImports((specifier, node) => {
      const message = wrongDirection(filename, specifier);
      if (message) report({ node, message });
    }),
};

const noCircle = {
  create({ filename, report }) {
    const seen = new Set();
    return onImports((specifier, node) => {
      const way = specifier.startsWith('.') && findWay(resolve(dirname(filename), specifier), filename, seen);
      if (way) report({ node, message: `This import comes full circle: ${way.map(pathOf).join(' > ')}` });
    });
  },
};

export default { rules: { direction, 'no-circle': noCircle } };
