// An external merge sort. Events are gathered in a buffer, which goes to disk as a sorted run each time it is full.
import { decodeEvent } from '@meterline/contracts';
import type { Arrival } from '@meterline/engine';
import { Agenda } from '@meterline/state';
import { compressSync, uncompressSync } from 'snappy';
import { TemporaryFile, type Place } from './temporary-file.ts';

const RUN_BYTES = 32 * 1024 * 1024;
/** One block of each run is in memory while they are merged. */
const BLOCK_BYTES = 64 * 1024;
/** A sort key is a rank times this, plus the event's number in its run, which a double holds exactly. */
const RUN_EVENTS = 2 ** 19;

/** A record is these fields, then the event's text. */
const [RANK, LINE, FILE, NTH, BYTES, TEXT] = [0, 8, 16, 20, 24, 28];

/** Buffers that Snappy owns are freed only when the event loop turns, which a merge never lets it do. */
const COPIED = { copyOutputData: true };

export interface FileOrigin {
  file: string;
  line: number;
  nth?: number;
}

const viewOf = (bytes: Buffer) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Reads the records of one run. */
class Cursor {
  /** Of the next record, or Infinity. */
  rank = Infinity;
  private block: Buffer = Buffer.alloc(0);
  private view = viewOf(this.block);
  private at = 0;

  constructor(private readonly blocks: Iterator<Buffer>) {
    this.seek(0);
  }

  take(files: readonly string[], mapped: ReadonlySet<string>): Arrival {
    const { view, at } = this;
    const end = at + TEXT + view.getUint32(at + BYTES, true);
    const original = this.block.toString('utf8', at + TEXT, end);
    const file = files[view.getUint32(at + FILE, true)] ?? '';
    const [line, nth] = [view.getFloat64(at + LINE, true), view.getUint32(at + NTH, true)];
    this.seek(end);
    return { event: decodeEvent(original, mapped), origin: nth ? { file, line, nth } : { file, line }, original };
  }

  private seek(at: number): void {
    this.at = at;
    if (at === this.block.length) {
      const next = this.blocks.next();
      if (next.done) return void (this.rank = Infinity);
      [this.block, this.view, this.at] = [next.value, viewOf(next.value), 0];
    }
    this.rank = this.view.getFloat64(this.at + RANK, true);
  }
}

/** Valid events, in any number, in the order of their ranks and then of their adding. */
export class SortedArrivals implements Iterable<Arrival> {
  size = 0;
  private readonly file = new TemporaryFile();
  private readonly runs: Place[][] = [];
  private readonly files: string[] = [];
  private readonly records: Buffer;
  private readonly view: DataView;
  private readonly keys = new Float64Array(RUN_EVENTS);
  /** Where each record starts, and where the last one ends. */
  private readonly starts = new Uint32Array(RUN_EVENTS + 1);
  private held = 0;

  /** `mapped` is as for `decodeEvent`. A run must have room for the largest event. */
  constructor(
    readonly mapped: ReadonlySet<string>,
    runBytes = RUN_BYTES,
  ) {
    this.view = viewOf((this.records = Buffer.allocUnsafeSlow(runBytes)));
  }

  add(rank: number, { file, line, nth = 0 }: FileOrigin, text: string): void {
    const { records, view, starts, files } = this;
    if (this.held === RUN_EVENTS || (starts[this.held] ?? 0) + TEXT + 3 * text.length > records.length) this.spill();
    if (files[files.length - 1] !== file) files.push(file);
    const at = starts[this.held] ?? 0;
    const bytes = records.write(text, at + TEXT);
    view.setFloat64(at + RANK, rank, true);
    view.setFloat64(at + LINE, line, true);
    view.setUint32(at + FILE, files.length - 1, true);
    view.setUint32(at + NTH, nth, true);
    view.setUint32(at + BYTES, bytes, true);
    this.keys[this.held] = rank * RUN_EVENTS + this.held;
    starts[++this.held] = at + TEXT + bytes;
    this.size++;
  }

  *[Symbol.iterator](): Generator<Arrival> {
    const runs = [...this.runs.map((places) => this.stored(places)), this.sortedBlocks()];
    // An agenda breaks ties by name, so the names sort as the runs do.
    const cursors = new Map(runs.map((blocks, run) => [String(run).padStart(9, '0'), new Cursor(blocks)]));
    const agenda = new Agenda();
    for (const [name, { rank }] of cursors) agenda.set(name, rank);
    for (let rank = agenda.next; rank < Infinity; rank = agenda.next) {
      for (const name of agenda.take(Infinity)) {
        const cursor = cursors.get(name) as Cursor;
        while (cursor.rank === rank) yield cursor.take(this.files, this.mapped);
        agenda.set(name, cursor.rank);
      }
    }
  }

  close(): void {
    this.file.close();
  }

  private spill(): void {
    this.runs.push(Array.from(this.sortedBlocks(), (block) => this.file.write(compressSync(block, COPIED))));
    this.held = 0;
  }

  private *stored(places: readonly Place[]): Generator<Buffer> {
    for (const place of places) yield uncompressSync(this.file.read(place), { ...COPIED, asBuffer: true }) as Buffer;
  }

  /** The records in memory. Each block is valid until the next is asked for. */
  private *sortedBlocks(): Generator<Buffer> {
    const { records, starts } = this;
    const block = Buffer.allocUnsafeSlow(BLOCK_BYTES);
    let filled = 0;
    for (const key of this.keys.subarray(0, this.held).sort()) {
      const number = key % RUN_EVENTS;
      const [start = 0, end = 0] = [starts[number], starts[number + 1]];
      if (filled > 0 && filled + end - start > BLOCK_BYTES) {
        yield block.subarray(0, filled);
        filled = 0;
      }
      if (end - start > BLOCK_BYTES) yield records.subarray(start, end);
      else filled += records.copy(block, filled, start, end);
    }
    if (filled > 0) yield block.subarray(0, filled);
  }
}
