import { EARLIER_ID_KEYS, EarlierIds, holdsEarlierIds } from '@meterline/migrations';
import { MemoryStore, Workspace, type Reader, type Write } from '@meterline/state';
import { DAY, ENTRY_BYTES, PARTS, contentBits, dayOf, digestOf, type Identity, type Seen } from './entries.ts';
import { IdJournal, JOURNAL } from './id-journal.ts';
import { IdRuns, RUN_KEYS } from './id-runs.ts';

export type { Identity };

export const ID_KEYS = [...EARLIER_ID_KEYS, JOURNAL, ...RUN_KEYS] as const;

export type Verdict = 'new' | 'repeat' | 'conflict';

/** Just short of a power of two, which is the room that the journal takes. */
const JOURNAL_ENTRIES = 250_000;
const ENTRIES_PER_STEP = 50_000;

/** Each stored entry that the horizon has not passed, once, a part at a time. `EarlierIds` are left out. */
export async function* liveIds(reader: Reader, horizon: number): AsyncGenerator<Set<string>> {
  const workspace = new Workspace(reader);
  const [journal, runs] = [new IdJournal(workspace), new IdRuns(workspace)];
  await journal.load();
  await runs.load();
  for (const [part, recent] of journal.byPart().entries()) {
    const entries = Buffer.concat([recent, await runs.entriesOf(part)]);
    workspace.drain();
    const live = new Set<string>();
    for (let at = 0; at < entries.length; at += ENTRY_BYTES) {
      if (entries.readUInt16LE(at + DAY) >= dayOf(horizon)) live.add(entries.toString('latin1', at, at + ENTRY_BYTES));
    }
    yield live;
  }
}

/** The writes that make an empty store know every id of these. */
export async function* mergeIds(sources: readonly Reader[]): AsyncGenerator<Write[]> {
  if ((await Promise.all(sources.map(holdsEarlierIds))).includes(true)) {
    throw new Error(
      'count ids from before the upgrade cannot be merged; they are gone two weeks after the horizon passes them',
    );
  }
  const readers = sources.map((source) => liveIds(source, 0));
  const workspace = new Workspace(new MemoryStore());
  const runs = new IdRuns(workspace);
  for (let part = 0; part < PARTS; part++) {
    const live = await Promise.all(readers.map(async (reader) => (await reader.next()).value as Set<string>));
    const entries = Buffer.from([...new Set(live.flatMap((one) => [...one]))].join(''), 'latin1');
    for (let at = 0; at < entries.length; at += ENTRIES_PER_STEP * ENTRY_BYTES) {
      runs.add(part, entries.subarray(at, at + ENTRIES_PER_STEP * ENTRY_BYTES), 0);
      yield workspace.drain();
    }
  }
}

/**
 * The ids of a shard's counts, until the horizon passes their day. New ones go to a journal, one write a commit. A full
 * journal becomes sorted runs, whose filters tell nearly every new id with no read. Where an entry lies changes no
 * answer, and neither does whether an expired one has been dropped yet.
 */
export class IdSet {
  private readonly journal: IdJournal;
  private readonly runs: IdRuns;
  private earlier: EarlierIds | undefined;
  /** Of the prepared identities, by their index. */
  private digests: string[] = [];
  private inRuns = new Map<number, Seen | undefined>();
  private earlierDays: number[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly journalEntries = JOURNAL_ENTRIES,
  ) {
    this.journal = new IdJournal(workspace);
    this.runs = new IdRuns(workspace);
  }

  async load(): Promise<void> {
    await this.journal.load();
    await this.runs.load();
    this.earlier = await EarlierIds.open(this.workspace);
  }

  /** Reads what `add` will need for a run of events. No upkeep may come between the two. */
  async prepare(identities: readonly Identity[]): Promise<void> {
    if (identities.length === 0) return;
    this.digests = identities.map(digestOf);
    this.inRuns = await this.runs.find(this.digests);
    this.earlierDays = this.earlier ? await this.earlier.daysOf(identities) : [];
  }

  /** `index` is into the prepared list, and `content` is the text that a true repeat shares. The first one stands. */
  add(index: number, content: string, time: number, horizon: number): Verdict {
    const digest = this.digests[index];
    if (digest === undefined) throw new RangeError(`identity ${index} was not prepared`);
    const firstDay = dayOf(horizon);
    const bits = contentBits(digest, content);
    const seen = this.journal.find(digest) ?? this.inRuns.get(index);
    if (seen && seen.day >= firstDay) return seen.content === bits ? 'repeat' : 'conflict';
    if (this.earlier && (this.earlierDays[index] ?? -1) >= firstDay) return 'repeat';
    this.journal.add(digest, bits, dayOf(time));
    return 'new';
  }

  save(): void {
    this.journal.save();
  }

  needsUpkeep(horizon: number): boolean {
    const dueDay = Math.min(this.journal.sweepDay, this.runs.dueDay, this.earlier?.sweepDay ?? Infinity);
    return this.journal.size >= this.journalEntries || dueDay <= dayOf(horizon);
  }

  /** Empties a full journal, merges runs, and drops expired ids. It may be stopped at any `yield` and begun again. */
  async *upkeep(horizon: number): AsyncGenerator<void> {
    const firstDay = dayOf(horizon);
    let entries = 0;
    for await (const done of this.rewrite(firstDay)) {
      if ((entries += done) < Math.min(ENTRIES_PER_STEP, this.journalEntries / 4)) continue;
      entries = 0;
      yield;
    }
    if (!this.earlier || this.earlier.sweepDay > firstDay) return;
    yield* this.earlier.sweep(firstDay);
    if (this.earlier.isEmpty) this.earlier = undefined;
  }

  /** Yields how many entries each piece of work took in. A journal that is emptied twice only leaves equal entries. */
  private async *rewrite(firstDay: number): AsyncGenerator<number> {
    const { journal, runs } = this;
    if (journal.size >= this.journalEntries) {
      for (const [part, entries] of journal.byPart().entries()) {
        runs.add(part, entries, firstDay);
        yield entries.length / ENTRY_BYTES;
      }
      journal.dropBefore(Infinity);
    } else if (journal.sweepDay <= firstDay) journal.dropBefore(firstDay);
    yield* runs.tidy(firstDay);
  }
}
