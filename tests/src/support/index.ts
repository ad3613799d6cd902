export * from './cases.ts';
export * from './events.ts';
export * from './journals.ts';
export * from './processes.ts';
export * from './stack.ts';
