import { distance } from 'fastest-levenshtein';
import { quote } from '../rejection.ts';

export type ConfigPath = (string | number)[];

export interface ConfigProblem {
  path: ConfigPath;
  /** Continues a sentence that starts with the path. */
  message: string;
  /** Such as "billing.yaml:12", where the configuration came from a file. */
  place?: string;
}

export type Report = (path: ConfigPath, message: string) => void;

const MOST_SHOWN = 20;
/** A longer text is no misspelling of a name, and comparing it would be slow. */
const LONGEST_COMPARED = 100;

/** Such as `accounts["acme.com"].prices.ram.changes[0]`. */
export function formatPath(path: readonly (string | number)[]): string {
  const step = (key: string | number, index: number) => {
    if (typeof key === 'number') return `[${key}]`;
    return /^[\w-]{1,60}$/.test(key) ? `${index ? '.' : ''}${key}` : `[${quote(key)}]`;
  };
  return path.map(step).join('') || 'the configuration';
}

export class ConfigError extends Error {
  constructor(readonly problems: ConfigProblem[]) {
    const lines = problems
      .slice(0, MOST_SHOWN)
      .map(({ path, message, place }) => `${place ? `${place}: ` : ''}${formatPath(path)} ${message}`);
    if (problems.length > MOST_SHOWN) lines.push(`and ${problems.length - MOST_SHOWN} more problems`);
    super(lines.join('\n'));
    this.name = 'ConfigError';
  }
}

/** The end of a message that names the candidate most like `name`. Empty if there are none. */
export function nearestHint(name: string, candidates: readonly string[], kind = 'one'): string {
  const wanted = name.slice(0, LONGEST_COMPARED).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const edits = distance(wanted, candidate.toLowerCase());
    // Relative to length, or every unknown key would be nearest to the shortest valid one.
    const apart = edits / Math.max(wanted.length, candidate.length);
    if (apart < least) [nearest, least] = [candidate, apart];
  }
  return nearest === undefined ? '' : `; the nearest ${kind} is ${quote(nearest)}`;
}
