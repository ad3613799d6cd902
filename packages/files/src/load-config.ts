import { isUtf8 } from 'node:buffer';
import { ConfigError, parseNumbersAsText, readConfig, type Config, type ConfigProblem } from '@meterline/contracts';
import { openBytes, type Chunks } from './bytes.ts';
import { NOT_UTF_8, asUtf8 } from './encoding.ts';
import { visitJson } from './json-places.ts';
import { FileError, nameOf, type ReadOptions } from './types.ts';
import { YamlText, repeatedKey } from './yaml.ts';

const MOST_BYTES = 256 * 1024 * 1024;
/** Finding a line takes a search, and nobody reads more problems than this. */
const MOST_PLACED = 100;

type Path = ConfigProblem['path'];

interface Parsed {
  value: unknown;
  linesOf(paths: Path[]): number[];
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === 'object';
  } catch {
    return false;
  }
}

/** JSON is YAML too, but this way is many times faster. */
function parseJson(text: string, name: string): Parsed {
  visitJson(text, (path, line, repeated) => {
    if (repeated) throw new FileError(name, line, repeatedKey(String(path.at(-1))));
  });
  const linesOf = (paths: Path[]) => {
    const lines = paths.map(() => 1);
    visitJson(text, (visited, line) => {
      paths.forEach((path, index) => {
        if (visited.every((step, depth) => step === path[depth])) lines[index] = line;
      });
    });
    return lines;
  };
  return { value: parseNumbersAsText(text), linesOf };
}

function parseYaml(text: string, name: string): Parsed {
  const yaml = new YamlText(name, text);
  const [root, second] = yaml.roots;
  if (!root) throw new FileError(name, undefined, 'the configuration is empty; write {} for the defaults');
  if (second) throw new FileError(name, yaml.lineOf(second), 'a second document starts here; a configuration is one');
  return { value: yaml.read(root), linesOf: (paths) => paths.map((path) => yaml.lineOfPath(path)) };
}

/** Reads YAML or JSON. Throws a `FileError` for bad syntax, and a `ConfigError` with places for bad content. */
export function parseDocument<T>(text: string, name: string, read: (value: unknown) => T): T {
  const plain = text.replace(/^\uFEFF+/, '').replace(/\r\r\n|\r\n?/g, '\n');
  const { value, linesOf } = isJson(plain) ? parseJson(plain, name) : parseYaml(plain, name);
  try {
    return read(value);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const lines = linesOf(error.problems.slice(0, MOST_PLACED).map(({ path }) => path));
    const place = (line: number | undefined) => (line === undefined ? name : `${name}:${line}`);
    throw new ConfigError(error.problems.map((problem, index) => ({ ...problem, place: place(lines[index]) })));
  }
}

export const parseConfigText = (text: string, name: string): Config => parseDocument(text, name, readConfig);

async function collect(file: string, chunks: Chunks): Promise<Buffer> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    if ((bytes += chunk.length) > MOST_BYTES) throw new FileError(file, undefined, 'it is larger than 256 MiB');
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

async function* once(bytes: Buffer): Chunks {
  yield bytes;
}

/** `encoding` applies only if the file is not UTF-8, because one flag serves the configuration and the events. */
export async function loadConfig(path: string, { encoding }: Pick<ReadOptions, 'encoding'> = {}): Promise<Config> {
  const file = openBytes(path);
  const stored = await collect(path, file.chunks).finally(file.close);
  const bytes = await collect(path, asUtf8(path, once(stored), isUtf8(stored) ? undefined : encoding));
  if (isUtf8(bytes)) return parseConfigText(bytes.toString(), nameOf(path));
  const lines = bytes.toString().split('\n');
  throw new FileError(path, lines.findIndex((line) => line.includes('\uFFFD')) + 1, NOT_UTF_8);
}
