import { randomUUID } from 'node:crypto';
import { formatInstant } from '@meterline/calendar';
import { compareText, type AccountDocument, type Catalog } from '@meterline/contracts';
import type { RedisClient } from '@meterline/store';
import {
  readEntries,
  versionsAfter,
  type ConfigNote,
  type LogEntry,
  type ShardVersions,
  type Source,
} from './entries.ts';
import script from './redis-index.lua?raw';
import type { Deployment } from '../deployment.ts';

export interface AccountRecord {
  /** The version that last wrote it. */
  version: number;
  source: Source;
  config: AccountDocument;
}

export interface HistoryEntry extends ConfigNote {
  version: number;
  /** The version before it; 0 for the first. */
  previous: number;
  /** When it takes effect, or null for the horizon. An index that an earlier release wrote does not say. */
  from?: string | null;
}

export function dateOf(entry: LogEntry): string | null {
  const from = entry.isWhole ? undefined : entry.edit().from;
  return from === undefined ? null : formatInstant(from);
}

/** How far the index has come. */
export interface Head {
  /** New each time that the index is begun. */
  generation: string;
  /** The next offset to read, and how many accounts of the version there are stored already. */
  position: number;
  accountsDone: number;
  /** 0 before the first. */
  version: number;
  catalogVersion: number;
  /** After the latest version, and before it. */
  shardVersions: ShardVersions;
  shardVersionsBefore: ShardVersions;
  /** Set while it is known that no version has taken a date. */
  hasNoDates?: true | undefined;
}

const [META, ACCOUNTS, HISTORY] = ['1', '2', '3'];
const FIELDS_PER_CALL = 2000;

class HeadMoved extends Error {}

/** Folds versions into the index, a bounded number of fields at a time. Any process may take over where another stopped. */
class Folding {
  private writes: string[] = [];
  private stored: string;

  constructor(
    private readonly deployment: Deployment,
    private readonly keys: string[],
    public head: Head,
  ) {
    this.stored = JSON.stringify(head);
  }

  /** Discards what is there. */
  async begin(found: Head | undefined): Promise<void> {
    this.stored = found ? JSON.stringify(found) : '';
    this.writes.push(META, '', '', ACCOUNTS, '', '', HISTORY, '', '');
    await this.flush();
  }

  /** A whole version that the next one replaces leaves only its line in the history. */
  async add(entry: LogEntry, isReplaced = false): Promise<void> {
    const { version, end } = entry;
    const catalog = isReplaced ? undefined : await this.addContent(entry);
    const { head } = this;
    const listed: HistoryEntry = { version, previous: head.version, ...entry.note(), from: dateOf(entry) };
    this.writes.push(HISTORY, String(version), JSON.stringify(listed));
    if (catalog) this.writes.push(META, 'catalog', JSON.stringify(catalog));
    this.head = {
      ...head,
      position: end,
      accountsDone: 0,
      version,
      catalogVersion: catalog ? version : head.catalogVersion,
      shardVersions: versionsAfter(this.deployment, head.shardVersions, entry),
      shardVersionsBefore: head.shardVersions,
      hasNoDates: listed.from === null ? head.hasNoDates : undefined,
    };
    if (this.isFull && !isReplaced) await this.flush();
  }

  async flush(): Promise<void> {
    const head = JSON.stringify(this.head);
    const call = [...this.keys, this.stored, ...this.writes.splice(0), META, 'head', head];
    if (!(await this.deployment.redis.eval(script, this.keys.length, call as never))) throw new HeadMoved();
    this.stored = head;
  }

  private get isFull(): boolean {
    return this.writes.length >= 3 * FIELDS_PER_CALL;
  }

  private async addContent(entry: LogEntry): Promise<Catalog | undefined> {
    const { version } = entry;
    const { catalog, accounts } = entry.edit();
    let done = this.head.position === version ? this.head.accountsDone : 0;
    if (entry.isWhole && done === 0) this.writes.push(ACCOUNTS, '', '');
    for (const [name, config, source] of accounts.slice(done)) {
      this.writes.push(ACCOUNTS, name, config ? JSON.stringify({ version, source, config }) : '');
      this.head = { ...this.head, position: version, accountsDone: ++done };
      if (this.isFull) await this.flush();
    }
    return catalog;
  }
}

const parse = <T>(text: string | null | undefined) => (text ? (JSON.parse(text) as T) : undefined);

/** The latest state of the configuration log, in Redis. Kafka is the truth: whoever finds the index behind, or gone, mends it. */
export class ConfigIndex {
  private readonly redis: RedisClient;
  private readonly keys: [meta: string, accounts: string, history: string];
  private catchingUp: Promise<unknown> = Promise.resolve();
  private known: { version: number; catalog: Catalog } | undefined;

  constructor(private readonly deployment: Deployment) {
    const { namespace } = deployment.settings;
    const prefix = `${namespace}:{${namespace}:config}:`;
    this.redis = deployment.redis;
    this.keys = [`${prefix}meta`, `${prefix}accounts`, `${prefix}history`];
  }

  /** Brings the index up to the log's `end`. */
  async sync(): Promise<{ head: Head; end: number }> {
    const [head, end] = await Promise.all([this.head(), this.end()]);
    if (head?.position === end) return { head, end };
    const caughtUp = this.catchingUp.then(() => this.catchUp());
    this.catchingUp = caughtUp.catch(() => undefined);
    return caughtUp;
  }

  /** Whether what was read since `head` came from an index that had got that far, and not from one that Redis lost. */
  async stillHas(head: Head): Promise<boolean> {
    const now = await this.head();
    return now?.generation === head.generation && now.position >= head.position;
  }

  /** Spares the next reader a trip to Kafka. */
  async add(head: Head, entry: LogEntry): Promise<void> {
    const folding = new Folding(this.deployment, this.keys, head);
    await unlessMoved(folding.add(entry).then(() => folding.flush()));
  }

  async catalog({ catalogVersion }: Head): Promise<Catalog | undefined> {
    if (this.known?.version === catalogVersion) return this.known.catalog;
    const [head, text] = await this.redis.hmget(this.keys[0], 'head', 'catalog');
    const catalog = parse<Catalog>(text);
    if (catalog) this.known = { version: parse<Head>(head)?.catalogVersion ?? 0, catalog };
    return catalog;
  }

  async account(name: string): Promise<AccountRecord | undefined> {
    return parse(await this.redis.hget(this.keys[1], name));
  }

  /** All of them, by name. */
  async accounts(): Promise<Map<string, AccountRecord>> {
    const found: [string, AccountRecord][] = [];
    let cursor = '0';
    do {
      const [next, flat] = await this.redis.hscan(this.keys[1], cursor, 'COUNT', FIELDS_PER_CALL);
      for (let at = 0; at < flat.length; at += 2) found.push([String(flat[at]), JSON.parse(String(flat[at + 1]))]);
      cursor = next;
    } while (cursor !== '0');
    return new Map(found.sort(([a], [b]) => compareText(a, b)));
  }

  async history(version: number): Promise<HistoryEntry | undefined> {
    return parse(await this.redis.hget(this.keys[2], String(version)));
  }

  /** Whether the shards' logs are known to have this version. */
  async isSent(version: number): Promise<boolean> {
    return (await this.redis.hget(this.keys[0], 'sent')) === String(version);
  }

  async markSent(version: number): Promise<void> {
    await this.redis.hset(this.keys[0], 'sent', version);
  }

  private async head(): Promise<Head | undefined> {
    return parse(await this.redis.hget(this.keys[0], 'head'));
  }

  private end(): Promise<number> {
    return this.deployment.kafka.endOffset(this.deployment.topics.config, 0);
  }

  private async catchUp(): Promise<{ head: Head; end: number }> {
    for (;;) {
      // The head first, so that it is never ahead of the same log's end.
      const [found, end] = [await this.head(), await this.end()];
      const head = found?.position === end ? found : await unlessMoved(this.fold(found, end));
      if (head) return { head, end };
    }
  }

  private async fold(found: Head | undefined, end: number): Promise<Head> {
    const { deployment, keys } = this;
    const usable = found && found.position <= end ? found : undefined;
    const folding = new Folding(deployment, keys, usable ?? firstHead());
    if (!usable) await folding.begin(found);
    const entries = readEntries(deployment, folding.head.position, end);
    try {
      let read = await entries.next();
      while (!read.done) {
        const entry = read.value;
        read = await entries.next();
        await folding.add(entry, !read.done && read.value.isWhole);
      }
      folding.head = { ...folding.head, position: read.value };
      await folding.flush();
      return folding.head;
    } finally {
      await entries.return(end);
    }
  }
}

const firstHead = (): Head => ({
  generation: randomUUID(),
  position: 0,
  accountsDone: 0,
  version: 0,
  catalogVersion: 0,
  shardVersions: [],
  shardVersionsBefore: [],
  hasNoDates: true,
});

const unlessMoved = <T>(work: Promise<T>) =>
  work.catch((error: unknown) => {
    if (error instanceof HeadMoved) return undefined;
    throw error;
  });
