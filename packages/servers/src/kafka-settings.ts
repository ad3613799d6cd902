import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freeAddress } from './ports.ts';

export type Settings = Record<string, string | number | boolean>;

export interface Listener {
  name: string;
  address: string;
  /** The security protocol, where the name is not one. */
  protocol?: string;
}

export const settingsFile = (dataDir: string): string => join(dataDir, 'server.properties');
export const logDir = (dataDir: string): string => join(dataDir, 'log');

export function properties(settings: Settings): string[] {
  return Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
}

export function writeSettings(dataDir: string, settings: Settings): Promise<void> {
  return writeFile(settingsFile(dataDir), properties({ 'log.dirs': logDir(dataDir), ...settings }));
}

export const listenerList = (listeners: Listener[]): string =>
  listeners.map(({ name, address }) => `${name}://${address}`).join();

export const protocolMap = (listeners: Listener[]): string =>
  listeners.map(({ name, protocol = name }) => `${name}:${protocol}`).join();

/** A node that is the only broker and the only controller. */
export async function loneNodeSettings(listeners: Listener[]): Promise<Settings> {
  const controller = { name: 'CONTROLLER', address: await freeAddress(), protocol: 'PLAINTEXT' };
  return {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@${controller.address}`,
    'controller.listener.names': controller.name,
    listeners: listenerList([...listeners, controller]),
    'advertised.listeners': listenerList(listeners),
    'listener.security.protocol.map': protocolMap([...listeners, controller]),
  };
}
