import type { Backend } from '../backends/backend.ts';
import { accountNames } from '@meterline/engine';

/** Keeps something in memory in step with the accounts: it reads all of them once, and after that only those that change. */
export class Follower {
  private changed: (() => Promise<string[]>) | undefined;
  private unread = new Set<string>();
  private running: Promise<void> = Promise.resolve();
  private next: Promise<void> | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly read: (names: ReadonlySet<string>) => Promise<void>,
  ) {}

  get hasBegun(): boolean {
    return this.changed !== undefined;
  }

  /** Resolves once all that the workers had stored at the call is taken in. Callers share one round. */
  refresh(): Promise<void> {
    const start = () => {
      this.next = undefined;
      return (this.running = this.round());
    };
    return (this.next ??= this.running.then(start, start));
  }

  private async round(): Promise<void> {
    if (!this.changed) {
      const changed = await this.backend.watchAccounts();
      this.unread = new Set(await accountNames(this.backend.views));
      this.changed = changed;
    }
    for (const name of await this.changed()) this.unread.add(name);
    if (this.unread.size) await this.read(this.unread);
    this.unread = new Set();
  }
}
