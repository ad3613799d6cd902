export { loadConfig, parseConfigText, parseDocument } from './load-config.ts';
export { readEventFile } from './read-event-file.ts';
export { FileError, type FileEntry, type ReadOptions } from './types.ts';
export { starterConfig } from './starter/starter-config.ts';
