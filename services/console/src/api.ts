import type { ProblemBody } from '@meterline/contracts/responses';
import { useEffect, useState } from 'preact/hooks';
import { address, type Query } from './router.ts';

const TOKEN_KEY = 'meterline.token';
const TIMEOUT_MS = 130_000;
/** After a write the page reloads its data at each of these delays, in case the workers have not applied it yet. */
const AFTER_WRITE_MS = [300, 1500, 4000];

/** `status` is 0 where the server gave no answer. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Fires `refused` whenever the server answers 401. */
export const access = new EventTarget();

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;

export function setToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem(TOKEN_KEY);
  else sessionStorage.setItem(TOKEN_KEY, token);
}

export const apiUrl = (path: readonly (string | number)[], query?: Query) => `api/v1/${address(path, query)}`;

/** A browser resolves `.` and `..` in a path, so those names go in the query. */
export const accountUrl = (account: string, path: readonly (string | number)[] = [], query?: Query) =>
  /^\.\.?$/.test(account)
    ? apiUrl(['accounts', '-', ...path], { ...query, account })
    : apiUrl(['accounts', account, ...path], query);

/** What is said after an act. `pending` says why the workers have not judged it yet. */
export interface Announcement {
  done: string;
  pending?: string | undefined;
}

/** Fires `done`, with an `Announcement` as its detail, when an act has been sent. */
export const writes = new EventTarget();

export const announce = (detail: Announcement) => void writes.dispatchEvent(new CustomEvent('done', { detail }));

interface Sending {
  method?: string;
  headers?: Record<string, string>;
  body?: string;
  signal?: AbortSignal;
}

export async function request(url: string, { headers, signal, ...rest }: Sending = {}): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN_KEY);
  const response = await fetch(url, {
    ...rest,
    headers: { ...headers, ...(token !== null && { authorization: `Bearer ${token}` }) },
    signal: AbortSignal.any([AbortSignal.timeout(TIMEOUT_MS), ...(signal ? [signal] : [])]),
  }).catch(() => {
    throw new ApiError(0, 'the server did not answer: check that it is running and can be reached');
  });
  if (response.ok) return response;
  if (response.status === 401) access.dispatchEvent(new Event('refused'));
  const problem = (await response.json().catch(() => null)) as Partial<ProblemBody> | null;
  const detail = problem?.detail ?? `the server answered with status ${response.status}`;
  const causes = (problem?.errors ?? []).map((error) => error.detail).filter((cause) => !detail.includes(cause));
  throw new ApiError(response.status, [detail, ...causes.slice(0, 3)].join('; '));
}

export const asApiError = (error: unknown) =>
  error instanceof ApiError ? error : new ApiError(0, "the server's answer could not be read");

export async function download(url: string, name: string): Promise<void> {
  const href = URL.createObjectURL(await (await request(url)).blob());
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), TIMEOUT_MS);
}

/** With both `data` and `error`, a refresh has failed. With neither, it is loading. */
export interface Remote<T> {
  data?: T | undefined;
  error?: ApiError | undefined;
  retry(): void;
}

interface LoadOptions {
  /** Loads again this long after each answer, while the tab can be seen. */
  refreshMs?: number | undefined;
  /** Shows the last URL's data until the next one's arrives. */
  keep?: boolean;
}

/** With no URL it loads nothing. */
export function useApi<T>(url: string | undefined, { refreshMs, keep }: LoadOptions = {}): Remote<T> {
  const [state, setState] = useState<{ url?: string; data?: T | undefined; error?: ApiError }>({});
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    let timers: number[] = [];
    const again = () =>
      (timers = AFTER_WRITE_MS.map((ms) => window.setTimeout(() => setAttempt((last) => last + 1), ms)));
    writes.addEventListener('done', again);
    return () => {
      writes.removeEventListener('done', again);
      timers.forEach(clearTimeout);
    };
  }, []);
  useEffect(() => {
    if (url === undefined) return;
    const left = new AbortController();
    let timer: number | undefined;
    const later = () => {
      if (refreshMs) timer = window.setTimeout(() => (document.hidden ? later() : void load()), refreshMs);
    };
    const load = async () => {
      const result = await request(url, { signal: left.signal })
        .then(async (response) => ({ data: (await response.json()) as T }))
        .catch((error: unknown) => ({ error: asApiError(error) }));
      if (left.signal.aborted) return;
      setState((before) => ({ url, data: before.url === url ? before.data : undefined, ...result }));
      later();
    };
    void load();
    return () => {
      left.abort();
      clearTimeout(timer);
    };
  }, [url, refreshMs, attempt]);
  const retry = () => setAttempt(attempt + 1);
  return state.url === url ? { ...state, retry } : { data: keep ? state.data : undefined, retry };
}
