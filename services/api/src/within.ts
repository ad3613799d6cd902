import { Problem } from './problem.ts';

/** Gives up waiting after `limitMs`. The work itself goes on. */
export function within<T>(limitMs: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const late = () => reject(new Problem(503, `there was no result within ${limitMs / 1000} seconds: try again`));
    const timer = setTimeout(late, limitMs).unref();
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
