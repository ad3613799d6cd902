import { createHash } from 'node:crypto';

/** A reproducible stream of choices. Each name gives another stream of the same seed. */
export class Random {
  private drawn = 0;

  constructor(
    private readonly seed: number,
    private readonly name: string,
  ) {}

  /** From `min` to `max`, both included. */
  int(min: number, max: number): number {
    const digest = createHash('sha1').update(`${this.seed} ${this.name} ${this.drawn++}`).digest();
    return min + (digest.readUIntBE(0, 6) % (max - min + 1));
  }

  percent(chance: number): boolean {
    return this.int(1, 100) <= chance;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.int(0, choices.length - 1)] as T;
  }

  shuffle<T>(items: readonly T[]): T[] {
    const ranked = items.map((item) => ({ item, rank: this.int(0, 2 ** 40) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }
}
