// What shows above every page: the pipeline's alarms, and the outcome of the last act.
import type { PipelineStatus } from '@meterline/contracts/responses';
import { useEffect, useState } from 'preact/hooks';
import { apiUrl, writes, type Announcement } from '../api.ts';
import { plural } from '../format.ts';
import { href } from '../router.ts';
import { useLive } from '../session.ts';
import { Notice } from './parts.tsx';

const REFRESH_MS = 10_000;
const OUTCOME_MS = 8000;

export function AlarmBanner() {
  const { data, error } = useLive<PipelineStatus>(apiUrl(['status']), { refreshMs: REFRESH_MS });
  const ailing = data?.partitions.filter(({ state }) => state !== 'running').length ?? 0;
  const alarm = error
    ? "The pipeline's state cannot be read."
    : ailing > 0
      ? `${plural(ailing, 'partition')} of the pipeline ${ailing === 1 ? 'is' : 'are'} not running, so figures may be behind.`
      : data?.alarms[0];
  if (!alarm) return null;
  return (
    <Notice tone="bad" title={alarm}>
      <a href={href(['pipeline'])}>See the pipeline</a>
    </Notice>
  );
}

/** An act that the workers have not judged may still be refused, so that notice stays until it is closed. */
export function Outcome() {
  const [shown, setShown] = useState<Announcement | undefined>(undefined);
  useEffect(() => {
    let timer: number | undefined;
    const show = (event: Event) => {
      const { detail } = event as CustomEvent<Announcement>;
      setShown(detail);
      clearTimeout(timer);
      if (!detail.pending) timer = window.setTimeout(() => setShown(undefined), OUTCOME_MS);
    };
    writes.addEventListener('done', show);
    return () => writes.removeEventListener('done', show);
  }, []);
  const close = <button onClick={() => setShown(undefined)}>Close</button>;
  return (
    <div class="outcome" aria-live="polite">
      {shown?.pending ? (
        <Notice tone="warn" title="Sent, but not done yet:" action={close}>
          {shown.pending}. Do not enter it again. If it is refused, Problems will say so.
        </Notice>
      ) : (
        shown && <Notice tone="good" title={shown.done} />
      )}
    </div>
  );
}
