// How an engine sees its stored state: documents under keys and fields, and the changes since the last commit. It does
// no I/O, and does not know what a document means.
export { Agenda } from './agenda.ts';
export { memoize } from './memoize.ts';
export { MemoryStore, accountKey, type Reader, type Write } from './store.ts';
export { Workspace, json, type Codec } from './workspace.ts';
export { binary } from './bytes.ts';
export { LINE_WORDS, insert, lineOf, linesFor, mayHold } from './bloom-filter.ts';
