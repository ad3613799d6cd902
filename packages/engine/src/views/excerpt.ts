import { HEADS, SHARD } from '@meterline/metering';
import { accountKey, type Reader, type Write } from '@meterline/state';
import { BILLING_STATES } from '../billing/index.ts';

/** The keys with a field for each account, and the others that an account's bill needs. */
const ROSTERS = [HEADS, BILLING_STATES, 'profiles'];
const SHARED = [SHARD[0], 'catalogs'];

/** A shard with only some accounts. Each value is read once, so that a worker's commits do not show as a difference. */
export class Excerpt implements Reader {
  private readonly suffixes: string[];

  constructor(
    private readonly source: Reader,
    private readonly names: readonly string[],
    private readonly keys = new Map<string, Map<string, string | null>>(),
  ) {
    this.suffixes = names.map((name) => accountKey('', name));
  }

  async get(key: string, fields: readonly string[]): Promise<(string | null)[]> {
    const held = this.fieldsOf(key);
    const missing = this.has(key) ? fields.filter((field) => !held.has(field)) : [];
    const found = missing.length ? await this.source.get(key, missing) : [];
    for (const [index, field] of missing.entries()) if (!held.has(field)) held.set(field, found[index] ?? null);
    return fields.map((field) => held.get(field) ?? null);
  }

  async all(key: string): Promise<[string, string][]> {
    const held = this.fieldsOf(key);
    if (ROSTERS.includes(key)) await this.get(key, this.names);
    else if (this.has(key))
      for (const [field, value] of await this.source.all(key)) if (!held.has(field)) held.set(field, value);
    return [...held].filter((entry): entry is [string, string] => entry[1] !== null);
  }

  scan(key: string): Promise<[string, string][]> {
    return this.all(key);
  }

  with(writes: readonly Write[]): Excerpt {
    const copy = new Excerpt(this, this.names);
    for (const { key, field, value } of writes) copy.fieldsOf(key).set(field, value);
    return copy;
  }

  private has(key: string): boolean {
    return ROSTERS.includes(key) || SHARED.includes(key) || this.suffixes.some((suffix) => key.endsWith(suffix));
  }

  private fieldsOf(key: string): Map<string, string | null> {
    let fields = this.keys.get(key);
    if (!fields) this.keys.set(key, (fields = new Map()));
    return fields;
  }
}
