import TinyQueue from 'tinyqueue';

interface Appointment {
  due: number;
  name: string;
}

const inOrder = (a: Appointment, b: Appointment) => a.due - b.due || (a.name < b.name ? -1 : a.name > b.name ? 1 : 0);

/** When each account next has work, so that a tick visits only those. The order is total: by time, then by name. */
export class Agenda {
  private readonly dues = new Map<string, number>();
  private readonly queue = new TinyQueue<Appointment>([], inOrder);

  /** Replaces the account's appointment. Infinity cancels it. */
  set(name: string, due: number): void {
    if (this.dues.get(name) === due) return;
    if (due === Infinity) return void this.dues.delete(name);
    this.dues.set(name, due);
    this.queue.push({ due, name });
  }

  /** The earliest appointment's time, or Infinity. */
  get next(): number {
    for (let first = this.queue.peek(); first; first = this.queue.peek()) {
      if (this.dues.get(first.name) === first.due) return first.due;
      this.queue.pop();
    }
    return Infinity;
  }

  /** Removes appointments of the earliest time, in order, until their weights reach `budget`. */
  take(budget: number, weigh: (name: string) => number = () => 1): string[] {
    const due = this.next;
    const names: string[] = [];
    for (let left = budget; left > 0 && this.next === due;) {
      const name = this.queue.pop()?.name;
      if (name === undefined) break;
      this.dues.delete(name);
      names.push(name);
      left -= weigh(name);
    }
    return names;
  }
}
