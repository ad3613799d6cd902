import { createHash } from 'node:crypto';

/** A reproducible stream of choices. Each name gives another stream of the same seed. */
export class Random {
  private block: Buffer = Buffer.alloc(0);
  private at = 0;
  private blocks = 0;

  constructor(
    private readonly seed: number,
    private readonly name: string,
  ) {}

  /** From `min` to `max`, both included. */
  int(min: number, max: number): number {
    if (this.at === this.block.length) {
      const hash = createHash('shake128', { outputLength: 6 * 256 });
      [this.block, this.at] = [hash.update(`${this.seed} ${this.name} ${this.blocks++}`).digest(), 0];
    }
    return min + (this.block.readUIntBE((this.at += 6) - 6, 6) % (max - min + 1));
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
