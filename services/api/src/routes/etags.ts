import { Problem } from '../problem.ts';

export const etagOf = (version: number) => `"${version}"`;

/** A proxy that compresses answers marks their tags as weak, so the mark is ignored. */
export function checkMatch(ifMatch: string, version: number): void {
  const tags = ifMatch.split(',').map((tag) => tag.trim().replace(/^W\//, ''));
  if (tags.includes(etagOf(version)) || (version > 0 && tags.includes('*'))) return;
  throw new Problem(412, `it has changed since it was read: its ETag is ${etagOf(version)}. Read it again`);
}
