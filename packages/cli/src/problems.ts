import type { OutputEvent } from '@meterline/contracts';

/** Of each code. The rest are counted. */
const SHOWN = 20;

/** Tells of rejections and warnings, so that a flood of one kind hides no other. */
export class Problems {
  /** Whether no event was rejected or unpriced. */
  clean = true;
  private readonly counts = new Map<string, number>();

  constructor(private readonly tell: (line: string) => void) {}

  add(event: OutputEvent): void {
    if (event.type === 'warning.raised') {
      const { code, message } = event.data;
      this.clean &&= code !== 'unpriced';
      this.show(`warnings (${code})`, `warning: ${event.subject}: ${message} (${code})`);
    } else if (event.type === 'event.rejected') {
      const { origin, code, reason } = event.data;
      this.clean = false;
      const place = 'file' in origin ? `${origin.file}:${origin.line}: ` : '';
      this.show(`rejections (${code})`, `rejected: ${place}${reason} (${code})`);
    }
  }

  end(): void {
    for (const [kind, count] of this.counts) {
      if (count > SHOWN) this.tell(`and ${count - SHOWN} more ${kind}; --format json prints them all`);
    }
  }

  private show(kind: string, line: string): void {
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (count <= SHOWN) this.tell(line);
  }
}
