import { quote } from '@meterline/contracts';
import {
  LineCounter,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  parseAllDocuments,
  type YAMLError,
  type YAMLMap,
} from 'yaml';
import { FileError } from './types.ts';

/** Aliases may repeat this many values, and `ALIAS_GROWTH` more for each character of the text. */
const ALIAS_ALLOWANCE = 100_000;
const ALIAS_GROWTH = 5;
const MOST_LEVELS = 64;

const LIKELY_CAUSES: [RegExp, string][] = [
  [/^\s*```/, 'remove the Markdown fence'],
  [/^\s*\/[/*]/, 'a comment must start with #'],
  [/\u00a0/, 'the line has a no-break space; type a plain one'],
  [/^ *\t\s*[\w-]/, 'the line is indented with a tab; use spaces'],
];

type Fields = Record<string, unknown>;

/** YAML in which every scalar but null stays the text that spelled it: no number is rounded, and no date moved. */
export class YamlText {
  /** The root node of each document that is not empty. */
  readonly roots: unknown[];
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, { value: unknown; size: number }>();
  private values = 0;

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly firstLine = 1,
  ) {
    // The library's own check for repeated keys takes quadratic time.
    const options = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter: this.lines };
    const documents = parseAllDocuments(text, { ...options, customTags: ['null'] });
    const [error] = documents.flatMap(({ errors }) => errors);
    if (error) throw this.syntaxError(error);
    this.roots = documents.map(({ contents }) => contents).filter((root) => !isScalar(root) || root.value !== null);
  }

  lineOf(node: unknown): number {
    return this.lineAt((isNode(node) && node.range?.[0]) || 0);
  }

  /** The line of the last step of `path` that the first document has. */
  lineOfPath(path: readonly (string | number)[]): number {
    let node = this.roots[0];
    let found = node;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.source === step) : undefined;
      node = isSeq(node) && typeof step === 'number' ? node.items[step] : pair?.value;
      found = pair?.key ?? node ?? found;
    }
    return this.lineOf(found);
  }

  /** Nodes are to be read in the order of the text, so that each alias finds its anchor. */
  read(node: unknown, level = 0): unknown {
    if (!isNode(node)) return null;
    if (level > MOST_LEVELS) throw this.error(node, `values are nested more than ${MOST_LEVELS} levels deep`);
    if (isAlias(node)) return this.resolve(node, node.source);
    const before = this.values++;
    let value: unknown;
    if (isMap(node)) value = this.readMap(node, level);
    else if (isSeq(node)) value = node.items.map((item) => this.read(item, level + 1));
    else value = node.value === null ? null : node.source;
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.values - before });
    return value;
  }

  private resolve(node: unknown, name: string): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor) throw this.error(node, `the alias ${quote(`*${name}`)} has no finished anchor before it`);
    this.values += anchor.size + (typeof anchor.value === 'string' ? anchor.value.length >> 6 : 0);
    if (this.values <= ALIAS_ALLOWANCE + ALIAS_GROWTH * this.text.length) return anchor.value;
    throw this.error(node, 'aliases repeat far more values than the file holds');
  }

  private readMap(map: YAMLMap, level: number): Fields {
    const written = new Map<string, unknown>();
    const merged: [string, unknown][][] = [];
    for (const { key, value } of map.items) {
      if (!isScalar(key)) throw this.error(isNode(key) ? key : map, 'a key must be plain text');
      const name = key.source ?? '';
      if (written.has(name)) throw this.error(key, repeatedKey(name));
      const read = this.read(value, level + 1);
      if (name !== '<<' || key.type !== 'PLAIN') written.set(name, read);
      else for (const source of [read].flat()) merged.unshift(this.mergedEntries(key, source));
    }
    return Object.fromEntries(merged.length > 0 ? [...merged.flat(), ...written] : written);
  }

  private mergedEntries(key: unknown, source: unknown): [string, unknown][] {
    if (typeof source === 'object' && source !== null && !Array.isArray(source)) return Object.entries(source);
    throw this.error(key, '<< can only merge objects');
  }

  /** The parser names the rule that was broken, which seldom says what to mend. */
  private syntaxError({ pos: [offset], message }: YAMLError): FileError {
    const [line = ''] = this.text.slice(this.text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
    const cause = LIKELY_CAUSES.find(([pattern]) => pattern.test(line))?.[1] ?? message;
    return new FileError(this.file, this.lineAt(offset), `this is not valid YAML or JSON: ${cause}`);
  }

  private lineAt(offset: number): number {
    return this.firstLine + Math.max(0, this.lines.linePos(offset).line - 1);
  }

  private error(node: unknown, reason: string): FileError {
    return new FileError(this.file, this.lineOf(node), reason);
  }
}

export const repeatedKey = (key: string) => `the key ${quote(key)} appears twice; keep one of them`;
