import { readEntries, type LogEntry, type Undo } from './entries.ts';
import { ConfigLog } from './log.ts';
import { controlMessage, readControl, type Control } from '../control.ts';
import type { Deployment } from '../deployment.ts';

function renumberedUndo(undo: Undo, numberOf: (version: number) => number): Undo {
  return {
    ...undo,
    undone: undo.undone.map(numberOf),
    redone: undo.redone.map(numberOf),
    since: numberOf(undo.since),
    catalogs: undo.catalogs?.map(([version, catalog]) => [numberOf(version), catalog]),
    accounts: undo.accounts.map(([name, { before, writes }]) => [
      name,
      { before, writes: writes.map((write) => ({ ...write, version: numberOf(write.version) })) },
    ]),
  };
}

/** A version's number is its offset, which differs in the copy. So do the numbers by which it names earlier ones. */
function renumbered(entry: LogEntry, numbers: ReadonlyMap<number, number>): LogEntry {
  const numberOf = (version: number) => numbers.get(version) ?? version;
  const [note, edit] = [entry.note(), entry.edit()];
  const [restores, reverts] = [note.restores && numberOf(note.restores), note.reverts && numberOf(note.reverts)];
  const undo = edit.undo && renumberedUndo(edit.undo, numberOf);
  return { ...entry, note: () => ({ ...note, restores, reverts }), edit: () => ({ ...edit, undo }) };
}

/** Copies one namespace's configuration log into a new one, in order, with each version's author and time. */
export class ConfigCopier {
  private readonly entries: AsyncGenerator<LogEntry>;
  private readonly log: ConfigLog;
  private readonly numbers = new Map<number, number>();
  private next: IteratorResult<LogEntry> | undefined;

  constructor(from: Deployment, to: Deployment) {
    this.entries = readEntries(from, 0, Infinity);
    this.log = new ConfigLog(to);
  }

  /** Copies what is not copied yet, up to `version`. Gives each new shard's records for that, which the caller sends. */
  async upTo(version: number): Promise<(shard: number) => Control[]> {
    const copied: Map<number, Control[]>[] = [];
    this.next ??= await this.entries.next();
    for (; !this.next.done && this.next.value.version <= version; this.next = await this.entries.next()) {
      const adopted = await this.log.adopt(renumbered(this.next.value, this.numbers));
      this.numbers.set(this.next.value.version, adopted.version);
      copied.push(adopted.controls);
    }
    return (shard) => copied.flatMap((controls) => controls.get(shard) ?? []);
  }
}

/** Copies the whole log, signed anew, into one that holds only its manifest. Every version keeps its number. */
export async function copyConfigLog(from: Deployment, to: Deployment): Promise<void> {
  const topic = to.topics.config;
  for await (const records of from.kafka.readRange(from.topics.config, 0, 1)) {
    const messages = records.map((record) => {
      const control = readControl(from.signer, from.topics.config, 0, record);
      return control ? controlMessage(to.signer, topic, 0, control) : { topic, partition: 0, value: '' };
    });
    const [sent] = await to.producer.send(messages);
    if (sent?.baseOffset !== records[0]?.offset) throw new Error(`${topic} has another writer`);
  }
}
