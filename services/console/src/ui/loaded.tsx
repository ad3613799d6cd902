import type { ComponentChildren } from 'preact';
import type { ApiError, Remote } from '../api.ts';
import { here, useRoute } from '../router.ts';
import { Notice, Step } from './parts.tsx';

const TITLES: Record<number, string> = { 0: 'No connection:', 403: 'Not allowed:', 404: 'Not found:' };

export function Failure({ error, stale, retry }: { error: ApiError; stale?: boolean; retry?: () => void }) {
  const passing = error.status === 0 || error.status >= 500;
  return (
    <Notice
      tone={stale ? 'warn' : 'bad'}
      title={stale ? 'These figures are out of date:' : (TITLES[error.status] ?? 'This could not be loaded:')}
      action={passing && retry && <button onClick={retry}>Try again</button>}
    >
      {error.message}.
    </Notice>
  );
}

export function Loaded<T>({ from, children }: { from: Remote<T>; children: (data: T) => ComponentChildren }) {
  const { data, error, retry } = from;
  if (data === undefined && !error) {
    return (
      <div class="loading" role="status">
        <span class="unseen">Loading</span>
        <i />
        <i />
        <i />
      </div>
    );
  }
  return (
    <>
      {error && <Failure error={error} stale={data !== undefined} retry={retry} />}
      {data !== undefined && children(data)}
    </>
  );
}

interface PagerProps {
  next: string | null;
  /** The key of the page's query that holds the cursor. */
  name?: string;
  children?: ComponentChildren;
}

/** Cursors lead only forward; the browser's back button gives the page before. */
export function Pager({ next, name = 'cursor', children }: PagerProps) {
  const cursor = useRoute().query[name];
  if (!next && !cursor) return children ? <footer>{children}</footer> : null;
  return (
    <footer class="row spread">
      <span>{children}</span>
      <span class="row">
        <Step to={cursor && here({ [name]: undefined })}>First page</Step>
        <Step to={next && here({ [name]: next })}>Next page</Step>
      </span>
    </footer>
  );
}
