export { FileResults } from './backends/files.ts';
export { serveApi } from './server.ts';
export { startApi } from './service.ts';
export { readApiSettings } from './settings.ts';
export { openSetAside } from './webhook/set-aside-log.ts';
