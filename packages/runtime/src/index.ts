// What every process needs: logs, metrics, reading settings and stopping cleanly. It depends on no other package.
export { tuneCollector } from './collector.ts';
export { LOG_LEVELS, createLog, type Log, type LogLevel } from './log.ts';
export { cannotListen, createMetrics, httpUrl, serveOperations, untilStopped } from './operations.ts';
export * from './settings.ts';
