// The loop that both workers run: own a partition, process its records, commit, and publish. It does not know what a
// record means.
export { PendingOutputs } from './pending-outputs.ts';
export { STREAM, type OpenedPartition, type Processor } from './processor.ts';
export { Worker, groupOf, type Service } from './worker.ts';
export { FinalHalt } from './log-mark.ts';
