import { expect, it } from 'vitest';
import { namePattern } from './discard-accounts.ts';

it.each([
  ['req-*', ['req-', 'req-1/2\n'], ['a-req-1', 'Req-1']],
  ['a?c', ['abc', 'a😀c'], ['ac', 'abbc']],
  ['a.b[1](x|y)+$^{2}\\', ['a.b[1](x|y)+$^{2}\\'], ['axb1x']],
])('the pattern %s matches whole names, and has only two wildcards', (pattern, matching, others) => {
  expect([...matching, ...others].filter((name) => namePattern(pattern).test(name))).toEqual(matching);
});
