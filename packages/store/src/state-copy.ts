import type { Write } from '@meterline/state';
import { KEY_LIST, checkKeys } from './key-list.ts';
import { mastersOf } from './masters.ts';
import type { PartitionStore } from './partition-store.ts';

const KEYS_AT_ONCE = 64;
/** Some hashes have values of many kilobytes, so a page is short. */
const FIELDS_PER_PAGE = 200;

/** A partition's listed keys, a page at a time. A field that is written meanwhile may be missed, or come twice. */
export async function* readState(store: PartitionStore, isWanted = (_key: string) => true): AsyncGenerator<Write[]> {
  for await (const page of store.pages(KEY_LIST)) {
    const listed = page.filter(([key]) => isWanted(key));
    while (listed.length > 0) {
      let open = listed.splice(0, KEYS_AT_ONCE).map(([key]) => ({ key, cursor: '0' }));
      while (open.length > 0) {
        const read = async ({ key, cursor }: (typeof open)[number]) => ({
          key,
          ...(await store.page(key, cursor, FIELDS_PER_PAGE)),
        });
        const pages = await Promise.all(open.map(read));
        yield pages.flatMap(({ key, entries }) => entries.map(([field, value]) => ({ key, field, value })));
        open = pages.filter(({ cursor }) => cursor !== '0');
      }
    }
  }
}

/** Changes when another server takes over, on which a scan's cursor means something else. */
async function serversOf({ redis }: PartitionStore): Promise<string> {
  const infos = await Promise.all(mastersOf(redis).map((node) => node.info('server').catch(() => '')));
  return infos
    .map((info) => /^run_id:\w+/m.exec(info)?.[0])
    .sort()
    .join();
}

/** A partition's state as of one commit, read while later commits go on. Each of them first saves what it overwrites. */
export class StateCopy {
  private readonly overwritten = new Map<string, Map<string, string | null>>();

  constructor(private readonly store: PartitionStore) {}

  async preserve(writes: readonly Write[]): Promise<void> {
    const wanted = new Map<string, string[]>();
    for (const { key, field } of writes) {
      if (!this.overwritten.get(key)?.has(field) && !wanted.get(key)?.push(field)) wanted.set(key, [field]);
    }
    const save = async ([key, fields]: [string, string[]]) => {
      const values = await this.store.get(key, fields);
      const saved = this.overwritten.get(key) ?? new Map<string, string | null>();
      this.overwritten.set(key, saved);
      for (const [index, field] of fields.entries()) saved.set(field, values[index] ?? null);
    };
    await Promise.all([...wanted].map(save));
  }

  /** Applied in order, the pages give the state. `onScanned` is called once later commits no longer matter. */
  async *pages(onScanned: () => Promise<void>): AsyncGenerator<Write[]> {
    const servers = await serversOf(this.store);
    yield* readState(this.store);
    await checkKeys(this.store);
    if ((await serversOf(this.store)) !== servers) throw new Error('another Redis server took over');
    await onScanned();
    for (const [key, saved] of this.overwritten) yield [...saved].map(([field, value]) => ({ key, field, value }));
  }
}
