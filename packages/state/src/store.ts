/** One worker's stored state for one shard: text, under a key and a field. */
export interface Reader {
  get(key: string, fields: readonly string[]): Promise<(string | null)[]>;
  /** Every field of a key, as of one instant. */
  all(key: string): Promise<[field: string, value: string][]>;
  /** Every field of a key that may be large, read in pages. */
  scan(key: string): Promise<[field: string, value: string][]>;
}

/** An absolute value, so that writing it twice does no harm. Null deletes the field. */
export interface Write {
  key: string;
  field: string;
  value: string | null;
}

/** The name is escaped, so that it holds no separator, hash tag or pattern. */
export const accountKey = (kind: string, account: string) => `${kind}:${encodeURIComponent(account)}`;

export class MemoryStore implements Reader {
  private readonly keys = new Map<string, Map<string, string>>();

  async get(key: string, fields: readonly string[]): Promise<(string | null)[]> {
    const values = this.keys.get(key);
    return fields.map((field) => values?.get(field) ?? null);
  }

  async all(key: string): Promise<[string, string][]> {
    return [...(this.keys.get(key) ?? [])];
  }

  scan(key: string): Promise<[string, string][]> {
    return this.all(key);
  }

  apply(writes: Iterable<Write>): void {
    for (const { key, field, value } of writes) {
      const values = this.keys.get(key) ?? new Map<string, string>();
      if (value === null) values.delete(field);
      else values.set(field, value);
      if (values.size) this.keys.set(key, values);
      else this.keys.delete(key);
    }
  }

  *entries(): Generator<Write & { value: string }> {
    for (const [key, values] of this.keys) for (const [field, value] of values) yield { key, field, value };
  }
}
