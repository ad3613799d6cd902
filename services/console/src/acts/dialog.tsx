import type { ConfigResult, MoneyResult } from '@meterline/acts';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { announce, asApiError, request, type ApiError } from '../api.ts';
import { useSession } from '../session.ts';
import { Notice } from '../ui/parts.tsx';
import { valuesOf, type Act, type Field, type Values } from './act.ts';
import { Effect } from './effect.tsx';

type Result = ConfigResult | MoneyResult;

const newKey = () => Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36)).join('');

/** What the review of a money act showed. The engine refuses the act if that is no longer so. */
function assumptionsOf(review: Result | undefined) {
  if (!review || 'changes' in review) return undefined;
  return { debt: review.effect?.debtBefore, total: review.documents?.invoices[0]?.data.total };
}

function Input({ field, value, onInput }: { field: Field; value: string; onInput(value: string): void }) {
  const { label, hint, kind, options, optional } = field;
  const id = useId();
  const common = { id, 'aria-describedby': hint && `${id}-hint` };
  const typed = {
    ...common,
    value,
    required: !optional,
    onInput: (event: { currentTarget: { value: string } }) => onInput(event.currentTarget.value),
  };
  return (
    <div class={kind === 'check' ? 'field check' : 'field'}>
      <label for={id}>
        {label} {optional && kind !== 'check' && <span class="muted">(optional)</span>}
      </label>
      {options ? (
        <select {...typed} required={false}>
          {options.map(([key, text]) => (
            <option value={key}>{text}</option>
          ))}
        </select>
      ) : kind === 'lines' ? (
        <textarea {...typed} rows={3} />
      ) : kind === 'check' ? (
        <input
          {...common}
          type="checkbox"
          checked={value !== ''}
          onInput={({ currentTarget }) => onInput(currentTarget.checked ? 'yes' : '')}
        />
      ) : kind === 'date' ? (
        <input {...typed} type="date" />
      ) : (
        <input {...typed} inputMode={kind === 'decimal' ? 'decimal' : 'text'} autocomplete="off" />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** Reads what the act edits, with the ETag that its write must match. */
function useBase<Base>(url: string | undefined, onError: (error: ApiError) => void) {
  const [base, setBase] = useState<{ data: Base; etag?: string | null } | undefined>(
    url ? undefined : { data: undefined as Base },
  );
  const load = async () => {
    if (!url) return;
    const response = await request(url);
    setBase({ data: (await response.json()) as Base, etag: response.headers.get('etag') });
  };
  const reload = () => void load().catch((error: unknown) => onError(asApiError(error)));
  useEffect(reload, [url]);
  return { base, reload };
}

function ActDialog<Base>({ act, onClose }: { act: Act<Base>; onClose(): void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [typed, setTyped] = useState<Values>({});
  const [effect, setEffect] = useState<Result | undefined>(undefined);
  const [error, setError] = useState<ApiError | undefined>(undefined);
  const [busy, setBusy] = useState(false);
  const { base, reload } = useBase<Base>(act.baseUrl, setError);
  // The key is kept through retries, so that money counts once even if its answer was lost.
  const attempt = useRef({ key: newKey(), sending: false, edits: 0 }).current;
  useEffect(() => dialog.current?.showModal(), []);
  useEffect(
    () => dialog.current?.querySelector<HTMLElement>(effect ? '.effect' : '.field > [id]')?.focus(),
    [!base, !effect],
  );
  const form = base && valuesOf(act, typed, base.data);

  const submit = async (event: Event) => {
    event.preventDefault();
    if (attempt.sending || !base || !form) return;
    attempt.sending = true;
    setBusy(true);
    setError(undefined);
    const { edits } = attempt;
    try {
      const { method = 'POST', url, body } = act.write(form.values, base.data);
      const guard: Record<string, string> = base.etag ? { 'if-match': base.etag } : { 'idempotency-key': attempt.key };
      const headers = { ...guard, prefer: 'wait', 'content-type': 'application/json' };
      const assumes = act.ignoresDebt ? undefined : assumptionsOf(effect);
      const init = { method, headers, body: JSON.stringify({ ...body, assumes }) };
      const result = (await (await request(url({ dryRun: effect ? undefined : 'true' }), init)).json()) as Result;
      if (effect) {
        announce({ done: act.done, pending: result.verdict === 'pending' ? result.warnings?.at(-1) : undefined });
        return dialog.current?.close();
      }
      if (edits === attempt.edits) setEffect(result);
    } catch (failure) {
      const problem = asApiError(failure);
      setError(problem);
      if (effect && problem.status === 409) {
        // The review is out of date, and the engine would answer the same key with the same refusal.
        attempt.key = newKey();
        setEffect(undefined);
      }
    }
    attempt.sending = false;
    setBusy(false);
  };
  const restart = () => {
    attempt.edits++;
    setEffect(undefined);
    setError(undefined);
  };

  return (
    <dialog ref={dialog} class="card" aria-labelledby={titleId} onClose={onClose}>
      <form onSubmit={submit}>
        <h2 id={titleId}>{act.title}</h2>
        <p class="muted">{act.about}</p>
        {form?.fields.map((field) => (
          <Input
            key={field.name}
            field={field}
            value={typed[field.name] ?? form.values[field.name] ?? ''}
            onInput={(value) => (setTyped((before) => ({ ...before, [field.name]: value })), restart())}
          />
        ))}
        {effect && <Effect of={effect} />}
        {error?.status === 412 ? (
          <Notice
            tone="bad"
            title="Someone else changed this meanwhile."
            action={
              <button type="button" onClick={() => (restart(), reload())}>
                Load their change
              </button>
            }
          >
            Nothing was written.
          </Notice>
        ) : (
          error && (
            <Notice
              tone="bad"
              title={error.status >= 400 && error.status < 500 ? 'Not done:' : 'No answer; it is safe to try again:'}
            >
              {error.message}.
            </Notice>
          )
        )}
        <footer class="row">
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          {/* The second click of a double click on the review must not confirm what nobody has read. */}
          <button
            class="primary"
            aria-disabled={busy || !base}
            onClick={(event) => event.detail > 1 && event.preventDefault()}
          >
            {effect ? act.confirm : 'Review'}
          </button>
        </footer>
      </form>
    </dialog>
  );
}

/** Shown only to a token that may write. `name` is for screen readers, where several have the same label. */
export function ActButton<Base>({ act, label = act.title, name }: { act: Act<Base>; label?: string; name?: string }) {
  // The act is kept as it was opened, since a refresh can put another row under this button.
  const [opened, setOpened] = useState<Act<Base> | undefined>(undefined);
  if (!useSession().scopes.includes('admin')) return null;
  return (
    <>
      <button aria-label={name} onClick={() => setOpened(act)}>
        {label}
      </button>
      {opened && <ActDialog act={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
