import { binary, json, type Codec, type Workspace } from '@meterline/state';
import { BITS, PARTS, findEntry, partOf, viewOf, wordAt, type Seen } from './entries.ts';
import { Part } from './part.ts';
import { Run, blocksIn, buildRun, type RunFacts } from './run.ts';

const [FACTS, INDEXES, BLOCKS] = ['id-parts', 'id-filters', 'id-blocks'] as const;
export const RUN_KEYS = [FACTS, INDEXES, BLOCKS] as const;

const indexCodec: Codec<Int32Array> = {
  encode(words) {
    const bytes = Buffer.allocUnsafe(4 * words.length);
    const view = viewOf(bytes);
    for (let at = 0; at < words.length; at++) view.setInt32(4 * at, words[at] as number, true);
    return binary.encode(bytes.toString('latin1'));
  },
  decode(text) {
    const bytes = binary.decode(text);
    const words = new Int32Array(bytes.length / 4);
    for (let at = 0; at < words.length; at++) words[at] = wordAt(bytes, 4 * at);
    return words;
  },
};

const runField = (part: number, { number }: RunFacts) => `${part}.${number}`;
const blockField = (part: number, facts: RunFacts, block: number) => `${runField(part, facts)}.${block}`;
const blockFields = (part: number, facts: RunFacts) =>
  Array.from({ length: blocksIn(facts.entries) }, (_, block) => blockField(part, facts, block));

function present<T>(key: string, field: string | undefined, value: T | undefined): T {
  if (value === undefined) throw new RangeError(`the stored count ids have lost ${field} of ${key}`);
  return value;
}

/** The runs of every part. Each part merges and expires its own, so no step touches more than a sliver of the set. */
export class IdRuns {
  private readonly parts = Array.from({ length: PARTS }, (_, number) => new Part(number));
  /** The day of the horizon from which there is something to rewrite. */
  dueDay = Infinity;

  constructor(private readonly workspace: Workspace) {}

  async load(): Promise<void> {
    for (const [name, text] of await this.workspace.reader.all(FACTS)) {
      const [number, list] = [Number(name), json<RunFacts[]>().decode(text)];
      const fieldOf = (facts: RunFacts) => runField(number, facts);
      const indexes = await this.workspace.readAll(INDEXES, indexCodec, list.map(fieldOf));
      const runs = list.map((facts) => new Run(facts, present(INDEXES, fieldOf(facts), indexes.get(fieldOf(facts)))));
      this.parts[number] = new Part(number, runs);
    }
    this.findDueDay();
  }

  /** What the runs know of each digest. Only a block that a filter points to is read. */
  async find(digests: readonly string[]): Promise<Map<number, Seen | undefined>> {
    const [fields, askers, runs]: [string[], number[], Run[]] = [[], [], []];
    digests.forEach((digest, asker) => {
      const part = this.part(partOf(digest));
      const key = wordAt(digest, 0);
      part.search(key, wordAt(digest, BITS), runs);
      for (let run = runs.pop(); run; run = runs.pop()) {
        for (const block of run.blocksFor(key)) {
          fields.push(blockField(part.number, run.facts, block));
          askers.push(asker);
        }
      }
    });
    const found = new Map<number, Seen | undefined>();
    if (fields.length === 0) return found;
    const blocks = await this.read(fields);
    askers.forEach((asker, at) =>
      found.set(asker, findEntry(blocks[at] ?? '', digests[asker] ?? '', found.get(asker))),
    );
    return found;
  }

  /** Every entry of a part, end to end. */
  async entriesOf(part: number, runs: readonly Run[] = this.part(part).runs): Promise<Buffer> {
    const blocks = await this.read(runs.flatMap(({ facts }) => blockFields(part, facts)));
    return Buffer.from(blocks.join(''), 'latin1');
  }

  /** Stores the entries that are from `firstDay` on as a new run. */
  add(number: number, entries: Buffer, firstDay: number): void {
    const part = this.part(number);
    const run = this.write(part, entries, firstDay, 0);
    if (!run) return;
    part.addYoung(run, entries);
    this.writeFacts(part);
    this.dueDay = 0;
  }

  /** Merges runs, and drops what is before `firstDay`. After each rewrite it yields how many entries that took in. */
  async *tidy(firstDay: number): AsyncGenerator<number> {
    for (const part of this.parts) {
      for (let next = part.nextRewrite(firstDay); next; next = part.nextRewrite(firstDay)) {
        const { runs, level } = next;
        const live = runs.filter(({ facts }) => facts.lastDay >= firstDay);
        part.replace(runs, this.write(part, await this.entriesOf(part.number, live), firstDay, level));
        this.writeFacts(part);
        for (const { facts } of runs) this.erase(part.number, facts);
        yield runs.reduce((entries, { facts }) => entries + facts.entries, 0);
      }
    }
    this.findDueDay();
  }

  private part(number: number): Part {
    return this.parts[number] as Part;
  }

  private findDueDay(): void {
    this.dueDay = Math.min(...this.parts.map(({ dueDay }) => dueDay));
  }

  private async read(fields: readonly string[]): Promise<string[]> {
    const blocks = await this.workspace.loadMany(BLOCKS, fields, binary);
    return blocks.map((block, at) => present(BLOCKS, fields[at], block));
  }

  private write(part: Part, entries: Buffer, firstDay: number, level: number): Run | undefined {
    const built = buildRun(entries, firstDay, { number: (part.runs.at(-1)?.facts.number ?? -1) + 1, level });
    if (!built) return undefined;
    const { run, blocks } = built;
    this.workspace.put(INDEXES, runField(part.number, run.facts), run.index, indexCodec);
    blocks.forEach((block, at) => this.workspace.put(BLOCKS, blockField(part.number, run.facts, at), block, binary));
    return run;
  }

  private writeFacts({ number, runs }: Part): void {
    this.workspace.put(FACTS, String(number), runs.length > 0 ? runs.map(({ facts }) => facts) : undefined);
  }

  private erase(part: number, facts: RunFacts): void {
    this.workspace.delete(INDEXES, runField(part, facts));
    for (const field of blockFields(part, facts)) this.workspace.delete(BLOCKS, field);
  }
}
