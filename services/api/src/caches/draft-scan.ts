// Every account's bill so far. Each needs a run of the engine, so they are worked out in the background and kept.
import { setTimeout as sleep } from 'node:timers/promises';
import { accountNames, checkDrafts, visitAccounts, type CheckedDraft } from '@meterline/engine';
import type { Backend } from '../backends/backend.ts';

const FRESH_MS = 1000;
/** A scan is kept this many times as long as it took, which bounds the share of time spent scanning. */
const FRESH_SCANS = 10;
const WAIT_MS = 1500;

interface Scan {
  bills: CheckedDraft[];
  surveyed: number;
  of: number;
  asOf: string;
}

export class DraftScan {
  private finished: Scan | undefined;
  private staleAtMs = 0;
  private running: { scan: Scan; done: Promise<void> } | undefined;
  private isClosed = false;

  constructor(private readonly backend: Backend) {}

  /** The last complete scan, or what the first has found so far. */
  async read(): Promise<Scan> {
    if (this.finished && performance.now() < this.staleAtMs) return this.finished;
    const running = this.running ?? this.start();
    await Promise.race([running.done, sleep(WAIT_MS, undefined, { ref: false })]);
    return this.finished ?? running.scan;
  }

  close(): void {
    this.isClosed = true;
  }

  private start() {
    const scan: Scan = { bills: [], surveyed: 0, of: 0, asOf: new Date().toISOString() };
    const done = this.run(scan).finally(() => (this.running = undefined));
    done.catch(() => undefined); // Waiting readers get the error, and the next reader starts a new scan.
    return (this.running = { scan, done });
  }

  private async run(scan: Scan): Promise<void> {
    const startMs = performance.now();
    const { views } = this.backend;
    const names = await accountNames(views);
    scan.of = names.length;
    await visitAccounts(views, names, async (view) => {
      if (this.isClosed) throw new Error('the server is stopping');
      scan.bills.push(...(await checkDrafts(view)));
      scan.surveyed++;
    });
    const endMs = performance.now();
    this.finished = scan;
    this.staleAtMs = endMs + Math.max(FRESH_MS, FRESH_SCANS * (endMs - startMs));
  }
}
