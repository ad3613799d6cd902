// The HTTP API, the console's files and the webhook. It reads through the engine's views and writes through acts, and
// holds no billing rule.
export { FileResults } from './backends/files.ts';
export { serveApi } from './server.ts';
export { startApi } from './service.ts';
export { readApiSettings } from './settings.ts';
export { openSetAside } from './webhook/set-aside-log.ts';
