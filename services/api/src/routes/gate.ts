import { Problem } from '../problem.ts';

/** The parts that a place is divided into, and so how many small requests take the place of a large one. */
const PARTS = 64;

export interface Pass {
  /** The client has its answer, or has gone. */
  leave(): void;
  /** Keeps the place until the work ends, even if the client leaves first. */
  stayFor(work: Promise<unknown>): void;
}

/** Bounds the requests that are served at once. The rest are refused, not queued. */
export class Gate {
  private free: number;

  constructor(places: number) {
    this.free = places * PARTS;
  }

  /** `share` is the part of one place that the request needs. */
  enter(share: number): Pass {
    const parts = Math.min(PARTS, Math.max(1, Math.ceil(share * PARTS)));
    if (parts > this.free) throw new Problem(503, 'too many requests are under way: try again');
    let holders = 0;
    const hold = () => {
      if (holders++ === 0) this.free -= parts;
      return () => {
        if (--holders === 0) this.free += parts;
      };
    };
    return {
      leave: hold(),
      stayFor(work) {
        const release = hold();
        work.then(release, release);
      },
    };
  }
}
