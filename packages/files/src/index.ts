// Reads users' files into checked events and configurations, and drafts a first configuration from one. It knows no
// server, and prices nothing.
export { loadConfig, parseConfigText, parseDocument } from './load-config.ts';
export { readEventFile } from './read-event-file.ts';
export { FileError, type FileEntry, type ReadOptions } from './types.ts';
export { starterConfig } from './starter/starter-config.ts';
