import { useEffect, useRef, useState } from 'preact/hooks';
import { here } from '../router.ts';

const TYPING_PAUSE_MS = 200;

/** Sets `search` in the page's query. */
export function Search({ label, search }: { label: string; search: string }) {
  const [typed, setTyped] = useState(search);
  const sent = useRef(search);
  useEffect(() => {
    if (search !== sent.current) setTyped((sent.current = search));
  }, [search]);
  useEffect(() => {
    if (typed === sent.current) return;
    const send = () => location.replace(here({ search: (sent.current = typed), cursor: undefined }));
    const timer = setTimeout(send, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={typed}
      onInput={({ currentTarget }) => setTyped(currentTarget.value)}
    />
  );
}
