import { expect, test } from 'vitest';
import { MemoryStore } from './store.ts';
import { json, Workspace } from './workspace.ts';

/** A workspace that has changed, deleted and added documents, and let go of them. */
function shrunk() {
  const store = new MemoryStore();
  store.apply(['kept', 'changed', 'deleted'].map((field) => ({ key: 'k', field, value: '{"n":0}' })));
  const workspace = new Workspace(store);
  const changed = { n: 1 };
  workspace.put('k', 'changed', changed);
  workspace.delete('k', 'deleted');
  for (let n = 0; n < 200; n++) workspace.put('many', String(n), { n });
  workspace.shrink();
  return { store, workspace, changed };
}

test('reads see the changes that a workspace has let go of, and so does a fork', async () => {
  const { workspace, changed } = shrunk();
  for (const reader of [workspace.fork(), workspace]) {
    const read = await reader.loadMany('k', ['kept', 'changed', 'deleted', 'absent'], json());
    expect(read).toEqual([{ n: 0 }, { n: 1 }, undefined, undefined]);
    expect(read[1]).not.toBe(changed);
  }
});

test('a drain gives each change once, at its last value, and leaves nothing', async () => {
  const { store, workspace } = shrunk();
  workspace.put('k', 'changed', { n: 2 });
  await workspace.load('k', 'kept', json());
  const writes = workspace.drain();
  expect(writes).toHaveLength(202);
  store.apply(writes);
  expect(await store.all('k')).toEqual([
    ['kept', '{"n":0}'],
    ['changed', '{"n":2}'],
  ]);
  expect(workspace.drain()).toEqual([]);
});
