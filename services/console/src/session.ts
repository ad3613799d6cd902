import type { Session } from '@meterline/contracts/responses';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { useApi } from './api.ts';

export const SessionContext = createContext<Session>({ mode: 'files', scopes: [], account: null });

export const useSession = () => useContext(SessionContext);

/** Data that a deployment keeps changing. The results of files never do. */
export function useLive<T>(url: string | undefined, { refreshMs = 15_000, keep = false } = {}) {
  return useApi<T>(url, { refreshMs: useSession().mode === 'deployment' ? refreshMs : undefined, keep });
}
