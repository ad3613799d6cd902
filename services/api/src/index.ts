export * from './acts/index.ts';
export type { Backend } from './backends/backend.ts';
export { deploymentBackend } from './backends/deployment.ts';
export { FileResults } from './backends/files.ts';
export type * from './responses.ts';
export { serveApi } from './server.ts';
export { startApi } from './service.ts';
export { readApiSettings } from './settings.ts';
