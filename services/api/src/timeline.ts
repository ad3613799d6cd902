import { DEFAULT_CATALOG, diffConfig, type AccountDocument } from '@meterline/contracts';
import type { TimelineEntry } from '@meterline/contracts/responses';
import type { AccountView } from '@meterline/engine';
import type { Backend } from './backends/backend.ts';

async function edits(backend: Backend, { terms }: AccountView): Promise<TimelineEntry[]> {
  const { revisions } = terms.profile;
  const notes = await backend.config.notes(revisions.map(({ version }) => version));
  const alone = (config: AccountDocument = {}) => ({ ...DEFAULT_CATALOG, accounts: { a: config } });
  return revisions.flatMap(({ version, config }, index) => {
    const note = notes.find((one) => one.version === version);
    if (!note) return [];
    const diff = diffConfig(alone(revisions[index - 1]?.config), alone(config));
    const changes = diff.changes.map((change) => change.replace(/^accounts\.a\./, ''));
    const at = terms.calendar.format(Math.floor(Date.parse(note.at) / 1000));
    return [{ kind: 'edit' as const, at, version, by: note.by, changes }];
  });
}

/** Oldest first. Edits of the configuration, and who made them, are for the operator alone. */
export async function timelineOf(backend: Backend, view: AccountView, isOperator: boolean): Promise<TimelineEntry[]> {
  const entries = isOperator ? await edits(backend, view) : [];
  for (const { issuedAt: at, number, reference, total: amount, status } of await view.receivables())
    entries.push({ kind: 'invoice', at, number, reference, amount, status });
  for (const { kind, time: at, amount, invoice, id, reason, description } of await view.moneyEvents())
    if (kind === 'payment' || kind === 'refund' || kind === 'charge')
      entries.push({ kind, at, amount, invoice, reference: id, text: reason ?? description });
  for (const { data } of await view.creditNotes()) {
    const { issuedAt: at, number, reference, total: amount, invoice, reason: text } = data;
    entries.push({ kind: 'credit_note', at, number, reference, amount, invoice, text });
  }
  for (const { data } of await view.arrears())
    entries.push({ kind: 'arrears', at: data.at, status: data.status, amount: data.owed });
  const alerts = view.terms.account.alerts ? await backend.recent('alert.changed', view.name) : [];
  for (const { data } of alerts.toReversed())
    entries.push({ kind: 'alert', at: data.at, status: data.status, text: data.alert, amount: data.value });
  return entries.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}
