import { invalid, quote } from '@meterline/contracts';

/** A value that has more than one reading. If it `canWait`, a later row may still show which is meant. */
export class Ambiguity extends Error {
  constructor(
    reason: string,
    readonly canWait = false,
  ) {
    super(reason);
  }
}

/** One way of writing that holds for a whole file. A flag names it, or else a value that has only one reading. */
export class Convention<Way extends string> {
  private shown: { way: Way; text: string } | undefined;
  private assumed: { way: Way; text: string } | undefined;

  constructor(
    private readonly flag: string,
    private readonly ways: readonly Way[],
    readonly given: Way | undefined,
  ) {}

  get known(): Way | undefined {
    return this.given ?? this.shown?.way;
  }

  get advice(): string {
    return `say which is meant with ${this.ways.map((way) => `${this.flag} ${way}`).join(' or ')}`;
  }

  /** Notes a value that can only be read in one way. */
  show(way: Way, column: string, text: string): void {
    if (this.given !== undefined) {
      if (way !== this.given) throw invalid(`${column} ${quote(text)} does not fit ${this.flag} ${this.given}`);
      return;
    }
    const earlier = this.shown ?? this.assumed;
    if (earlier && earlier.way !== way) {
      throw new Ambiguity(
        `${column} ${quote(text)} is written another way than ${quote(earlier.text)}; ${this.advice}`,
      );
    }
    this.shown ??= { way, text };
  }

  /** The way to read a value that has two readings. Taking the `usual` one makes a later value against it an error. */
  decide(column: string, text: string, readings: string, usual?: Way): Way {
    if (this.known !== undefined) return this.known;
    if (usual === undefined) throw new Ambiguity(`${column} ${quote(text)} could be ${readings}; ${this.advice}`, true);
    this.assumed ??= { way: usual, text };
    return usual;
  }
}
