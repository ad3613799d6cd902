// The acts that edit an account's configuration.
import { Calendar, secondsOf } from '@meterline/calendar';
import { resolveAccount, type AccountDocument } from '@meterline/contracts';
import { proposeAccount } from '@meterline/deployment';
import { edits, type AccountToEdit } from '@meterline/engine';
import { findAccount, nowOf, readInput, type Act } from './act.ts';
import { configure } from './configure.ts';
import { INPUTS } from './inputs.ts';
import type { ConfigResult } from './results.ts';

/** `edit` gives the keys to replace. */
async function editAccount(act: Act, edit: (account: AccountToEdit) => AccountDocument): Promise<ConfigResult> {
  const { backend, account: name } = act;
  const now = await nowOf(backend);
  const { currency, seen } = await findAccount(backend, name, async (view) => {
    const [last] = await view.invoices([view.summary().invoices]);
    return {
      calendar: view.terms.calendar,
      isActive: await view.isActive(),
      invoicedThrough: last ? secondsOf(last.data.periodEnd) : 0,
    };
  });
  const propose = proposeAccount(name, (record, catalog) => {
    act.checkVersion?.(record?.version ?? 0);
    const config = resolveAccount(catalog, record?.config);
    const calendar = seen?.calendar ?? Calendar.of(config.timeZone ?? catalog.timeZone, config.billingDay);
    const { invoicedThrough = 0, isActive = false } = seen ?? {};
    const edited = edit({ name, catalog, config, calendar, currency, invoicedThrough, isActive, now });
    return { ...record?.config, ...edited };
  });
  return configure(backend, async (snapshot) => ({ ...(await propose(snapshot)), extendsDefaults: true }), act);
}

export function changePlan(act: Act): Promise<ConfigResult> {
  const { plan, from } = readInput(INPUTS.PlanChange, act.input);
  return editAccount(act, (account) => edits.changePlan(account, plan, from));
}

export const addSubscription = (act: Act) =>
  editAccount(act, (account) => edits.addSubscription(account, act.target ?? '', act.input));

export function endSubscription(act: Act): Promise<ConfigResult> {
  const { at } = readInput(INPUTS.Ending, act.input);
  return editAccount(act, (account) => edits.endSubscription(account, act.target ?? '', at));
}

export function closeAccount(act: Act): Promise<ConfigResult> {
  const { at } = readInput(INPUTS.Ending, act.input);
  return editAccount(act, (account) => edits.closeAccount(account, at));
}
