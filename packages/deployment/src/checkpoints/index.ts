export { type Marker, writeNote } from '../notes.ts';
export { acceptZoneData, checkZoneData, ownZoneData, readZoneData } from '../zone-data.ts';
export { dropOldCheckpoints, listCheckpoints, usableCheckpoints, type Checkpoint } from './catalog.ts';
export { Checkpointer, type Owned } from './checkpointer.ts';
export { readCheckpointData, writeCheckpointData } from './data.ts';
export { readCheckpointHealth } from './health.ts';
export { requestCheckpoints, takeCheckpoints } from './requests.ts';
export { QUIET_MS, earliestStart, resetShards } from './reset.ts';
