// What shows above every page: the pipeline's alarms, and the outcome of the last act.
import type { PipelineStatus } from '@meterline/contracts/responses';
import { useEffect, useState } from 'preact/hooks';
import { apiUrl, writes } from '../api.ts';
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

export function Outcome() {
  const [text, setText] = useState('');
  useEffect(() => {
    let timer: number | undefined;
    const show = (event: Event) => {
      setText((event as CustomEvent<string>).detail);
      clearTimeout(timer);
      timer = window.setTimeout(() => setText(''), OUTCOME_MS);
    };
    writes.addEventListener('done', show);
    return () => writes.removeEventListener('done', show);
  }, []);
  return (
    <div class="outcome" aria-live="polite">
      {text && <Notice tone="good" title={text} />}
    </div>
  );
}
