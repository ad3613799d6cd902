import { readFileSync } from 'node:fs';

/** They are sent as the usage's dimensions. */
export type Labels = Record<string, string>;

export interface Owner {
  account: string;
  /** Within the host. */
  resource: string;
  labels: Labels;
}

/** A cgroup or a process at one moment. */
export interface Reading {
  /** Differs for a later cgroup of the same path, and for a later process with the same pid. */
  key: string;
  /** Undefined for a process that no rule matches. It is followed all the same, as it may match later. */
  owner: Owner | undefined;
  /** Since it began. Undefined where the kernel does not say. */
  cpuNanos: bigint | undefined;
  memoryBytes: bigint;
  /** The owner of the nearest metered cgroup around this one, whose figures include this one's. */
  includedIn?: Owner | undefined;
}

const GONE = ['ENOENT', 'ESRCH', 'ENODEV', 'ENOTDIR'];

/** Undefined if what is read has vanished, as a process or a cgroup can at any moment. */
export function unlessGone<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (GONE.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

export const readText = (path: string): string | undefined => unlessGone(() => readFileSync(path, 'utf8'));

/** The digits that the pattern's group captures. */
export function numberIn(text: string | undefined, pattern = /^(\d+)/): bigint | undefined {
  const digits = pattern.exec(text ?? '')?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}
