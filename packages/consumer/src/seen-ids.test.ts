import { expect, test } from 'vitest';
import { memorySeenIds } from './seen-ids.ts';

test('only the latest ids are remembered', () => {
  const seen = memorySeenIds(2);
  const remembered = () => [...'abcde'].filter((id) => seen.has(id)).join('');
  const steps = [...'abbcdae'].map((id) => (seen.add(id), remembered()));
  expect(steps).toEqual(['a', 'ab', 'ab', 'bc', 'cd', 'ad', 'ae']);
});
