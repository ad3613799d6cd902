import { Problem } from '../problem.ts';

/** This many of the smallest requests count as much as one of the largest. */
const PARTS = 64;

export interface Pass {
  /** The client has its answer, or has gone. */
  leave(): void;
  /** Keeps counting the request until the work ends, even if the client leaves first. */
  stayFor(work: Promise<unknown>): void;
}

/** Bounds the requests that are served at once. The rest are refused, not queued. */
export class Gate {
  private free: number;

  constructor(largestRequests: number) {
    this.free = largestRequests * PARTS;
  }

  /** `share` is the request's size, as a fraction of the largest that is allowed. */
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
