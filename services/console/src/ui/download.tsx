import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { asApiError, download } from '../api.ts';

/** A file needs the token, so it is fetched and not linked to. `label` names the button for screen readers. */
export function Download({
  url,
  name,
  label,
  children,
}: {
  url: string;
  name: string;
  label?: string;
  children: ComponentChildren;
}) {
  const [error, setError] = useState('');
  const save = () =>
    download(url, name).then(
      () => setError(''),
      (failure: unknown) => setError(asApiError(failure).message),
    );
  return (
    <>
      <button aria-label={label} onClick={save}>
        {children}
      </button>
      {error && <small role="alert">Not downloaded: {error}.</small>}
    </>
  );
}
