import { DEFAULT_CATALOG, diffConfig, groupBy, type AccountDocument } from '@meterline/contracts';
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

/** A credit is left out, since its credit note is listed. So is whatever the workers refused. */
async function acts(view: AccountView): Promise<TimelineEntry[]> {
  return (await view.moneyEvents()).flatMap(({ kind, time: at, amount, invoice, id, reason, description, verdict }) => {
    if (kind === 'credit' || verdict?.status === 'refused') return [];
    const number = verdict?.status === 'accepted' ? verdict.invoices?.[0] : undefined;
    const status = verdict?.status === 'waiting' ? verdict.status : undefined;
    return { kind, at, amount, invoice, number, status, reference: id, text: reason ?? description };
  });
}

/** Each invoice is followed by its credit notes, so a reissue's credit note comes before its new invoice. */
async function documents(view: AccountView): Promise<TimelineEntry[]> {
  const entries: TimelineEntry[] = [];
  const notes = groupBy(
    (await view.creditNotes()).map(({ data }) => data),
    ({ invoice }) => String(invoice),
  );
  for (const { issuedAt: at, number, reference, total: amount, status, replaces } of await view.receivables()) {
    entries.push({ kind: 'invoice', at, number, reference, amount, status, invoice: replaces });
    for (const { issuedAt: at, number: ownNumber, reference, total: amount, reason: text } of notes.get(
      String(number),
    ) ?? [])
      entries.push({ kind: 'credit_note', at, number: ownNumber, reference, amount, invoice: number, text });
  }
  return entries;
}

/** A review rule holds an invoice without any act, so only its warning tells of it. */
async function holdsByRule(backend: Backend, { name, terms }: AccountView): Promise<TimelineEntry[]> {
  const warnings = terms.account.review ? await backend.recent('warning.raised', name) : [];
  return warnings.flatMap(({ time: at, data }) =>
    data.code === 'invoice_held' ? { kind: 'hold', at, text: data.message } : [],
  );
}

/** Oldest first. Edits of the configuration, holds and approvals are for the operator alone. */
export async function timelineOf(backend: Backend, view: AccountView, isOperator: boolean): Promise<TimelineEntry[]> {
  const issuesDocuments = ({ kind }: TimelineEntry) => kind === 'approval' || kind === 'reissue';
  const shownActs = (await acts(view)).filter(({ kind }) => isOperator || (kind !== 'hold' && kind !== 'approval'));
  // Entries of one second stay in the order in which they are added, so a cause comes before what it issued.
  const entries = isOperator ? [...(await edits(backend, view)), ...(await holdsByRule(backend, view))] : [];
  entries.push(...shownActs.filter(issuesDocuments), ...(await documents(view)));
  entries.push(...shownActs.filter((act) => !issuesDocuments(act)));
  for (const { data } of await view.arrears())
    entries.push({ kind: 'arrears', at: data.at, status: data.status, amount: data.owed });
  const alerts = view.terms.account.alerts ? await backend.recent('alert.changed', view.name) : [];
  for (const { data } of alerts.toReversed())
    entries.push({ kind: 'alert', at: data.at, status: data.status, text: data.alert, amount: data.value });
  return entries.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}
