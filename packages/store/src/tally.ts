import type { OutputEvent } from '@meterline/contracts';

const FIGURES: Partial<Record<string, string>> = {
  'event.rejected': 'rejected',
  'invoice.issued': 'invoices',
  'credit_note.issued': 'creditNotes',
  'arrears.changed': 'arrears',
  'alert.changed': 'alerts',
};

/** A partition's counts since the start of its log, carried on from the figures of its last commit. */
export class Tally {
  private readonly figures: Record<string, number>;

  constructor(stored: Record<string, number>) {
    this.figures = { ...stored };
  }

  add(name: string, count = 1): void {
    this.figures[name] = (this.figures[name] ?? 0) + count;
  }

  get(name: string): number | undefined {
    return this.figures[name];
  }

  set(name: string, value: number): void {
    this.figures[name] = value;
  }

  /** A warning is counted as `warning:<code>`. */
  addOutput(event: OutputEvent, count = 1): void {
    const name = event.type === 'warning.raised' ? `warning:${event.data.code}` : FIGURES[event.type];
    if (name) this.add(name, count);
    if (name === 'warning:unpriced') this.add('unpriced', count);
  }

  /** The figures, with counts that are kept elsewhere since the partition was opened. */
  totals(sinceOpened: Record<string, number> = {}): Record<string, number> {
    const totals = { ...this.figures };
    for (const [name, count] of Object.entries(sinceOpened)) totals[name] = (totals[name] ?? 0) + count;
    return totals;
  }
}
