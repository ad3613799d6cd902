import type { Cluster, Redis } from 'ioredis';

/** The connections that commands go to: a Cluster's masters, or else the client itself. */
export const mastersOf = (client: Redis | Cluster): Redis[] => ('nodes' in client ? client.nodes('master') : [client]);
