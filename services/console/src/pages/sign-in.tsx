import type { Session } from '@meterline/contracts/responses';
import { useEffect, useRef, useState } from 'preact/hooks';
import { apiUrl, asApiError, request, setToken } from '../api.ts';
import { Notice, useTitle } from '../ui/parts.tsx';

/** Keeps the token if it can read, and otherwise says why not. */
async function tryToken(token: string): Promise<string | undefined> {
  if (!/^[!-~]+$/.test(token)) return 'a token has no spaces, and only ASCII characters';
  setToken(token);
  const problem = await request(apiUrl(['session']))
    .then((response) => response.json() as Promise<Session>)
    .then(({ scopes }) => (scopes.includes('read') ? undefined : 'this token does not have the read scope'))
    .catch((error: unknown) => asApiError(error).message);
  if (problem) setToken(null);
  return problem;
}

export function SignIn({ refused, onDone }: { refused: boolean; onDone: () => void }) {
  useTitle('Sign in');
  const input = useRef<HTMLInputElement>(null);
  const [problem, setProblem] = useState(refused ? 'the token is no longer valid' : undefined);
  useEffect(() => input.current?.focus(), []);
  const submit = async (event: Event) => {
    event.preventDefault();
    const found = await tryToken(input.current?.value.trim() ?? '');
    if (found) setProblem(found);
    else onDone();
  };
  // The field has no name, so that no submission could put the token in a URL.
  return (
    <form class="card gate" onSubmit={submit}>
      <h1>Sign in</h1>
      <p class="muted">Enter an API token with the read scope. It is kept in this tab until you close it.</p>
      <label>
        Token
        <input ref={input} type="password" autocomplete="off" required />
      </label>
      {problem && (
        <Notice tone="bad" title="Not signed in:">
          {problem}.
        </Notice>
      )}
      <button class="primary">Sign in</button>
    </form>
  );
}
