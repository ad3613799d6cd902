import { currencyOf, readAccount, type AccountDocument } from '@meterline/contracts';
import { resolveMoment } from '@meterline/terms';
import { checkOpen, conflict, readMoment, type AccountToEdit } from './account.ts';

/** To choose the plan that is in force then cancels the changes that are scheduled after it. */
export function changePlan(account: AccountToEdit, plan: string | null, from?: string): AccountDocument {
  const { catalog, config, calendar, currency } = account;
  const { at, text } = readMoment(account, 'from', from);
  checkOpen(account, at);
  readAccount(catalog, account.name, { plan });
  const planCurrency = currencyOf(catalog, { plan });
  if (planCurrency !== currency)
    throw conflict(`the account is billed in ${currency}, and this would bill it in ${planCurrency}`);
  const startOf = (change: { from: string }) => resolveMoment(change.from, calendar);
  const { changes = [] } = config;
  const replaced = changes.find((change) => startOf(change) === at);
  const others = changes.filter((change) => change !== replaced);
  const isChosen = (one: { plan?: string | null | undefined }) => (one.plan ?? null) === plan;
  if (replaced && isChosen(replaced)) return {};
  if (isChosen(others.findLast((change) => startOf(change) < at) ?? config)) {
    const left = replaced ? others : others.filter((change) => startOf(change) <= Math.max(at, account.now));
    return left.length === changes.length ? {} : { changes: left };
  }
  // A plan's fee runs only from the first activity on. No plan applies before `start`, so that is never ahead.
  const needsStart = config.start === undefined && !account.isActive && plan !== null;
  return {
    ...(needsStart && { start: at < account.now ? text : calendar.format(account.now) }),
    changes: [...others, { from: text, plan }].sort((a, b) => startOf(a) - startOf(b)),
  };
}
