import { isDeepStrictEqual } from 'node:util';
import { isObject } from '../fields.ts';
import { own } from '../order.ts';
import { DEFAULT_CATALOG, resolveAccount } from './defaults.ts';
import { formatPath } from './problems.ts';
import type { AccountConfig, Config } from './types.ts';

export interface ConfigDiff {
  changes: string[];
  /** Edits that reach into the past, or that do not take effect at once. */
  warnings: string[];
  /** Edits that cannot be applied. */
  refusals: string[];
}

interface Edit {
  path: string[];
  before: unknown;
  after: unknown;
}

const PRICE_KEYS = ['price', 'tiers', 'package', 'stoppedPrice', 'rates'];
const UNBILLED_KEYS = ['unit', 'event', 'description', 'renewUntil'];
const LONGEST_VALUE = 200;

function* edits(before: unknown, after: unknown, path: string[]): Generator<Edit> {
  if (isObject(before) && isObject(after)) {
    for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
      const [was, is] = [own(before, key), own(after, key)];
      if (was !== is) yield* edits(was, is, [...path, key]);
    }
  } else if (!isDeepStrictEqual(before, after)) yield { path, before, after };
}

function show(value: unknown): string {
  const text = JSON.stringify(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** What was added to the end of a list. Undefined if the edit did anything else. */
function appended({ before = [], after }: Edit): unknown[] | undefined {
  if (!Array.isArray(before) || !Array.isArray(after) || after.length <= before.length) return undefined;
  return isDeepStrictEqual(before, after.slice(0, before.length)) ? after.slice(before.length) : undefined;
}

function describe(edit: Edit): string {
  const { before, after } = edit;
  const place = formatPath(edit.path);
  const added = appended(edit);
  if (added) return `${place}: added ${added.map(show).join(', ')}`;
  if (before === undefined) return isObject(after) ? `${place}: added` : `${place}: set to ${show(after)}`;
  if (after === undefined) return isObject(before) ? `${place}: removed` : `${place}: removed (was ${show(before)})`;
  return `${place}: ${show(before)} -> ${show(after)}`;
}

/** For an edit of a SKU, or of a plan's or an account's price for one. `key` is the edited key within it. */
function priceWarning(edit: Edit, key: string | undefined, rebills: string): string | undefined {
  if (key === undefined) return `${edit.after === undefined ? 'removing' : 'adding'} it ${rebills}`;
  const toOrFromDuration = key === 'measure' && [edit.before, edit.after].includes('duration');
  if (key === 'each' || key === 'dimensions' || toOrFromDuration) {
    return 'applies to events as they arrive, so it does not reach usage that was already received';
  }
  if (key === 'per') {
    return `editing it in place ${rebills}, and earlier, pinned and own prices are read in the new unit; add a SKU under a new name instead`;
  }
  if (UNBILLED_KEYS.includes(key) || (key === 'changes' && appended(edit))) return undefined;
  const advice = PRICE_KEYS.includes(key) ? '; to change a price from a given time on, add to changes' : '';
  return `editing it in place ${rebills}${advice}`;
}

function accountWarning(edit: Edit, rebills: string): string | undefined {
  const [, , key, name, field] = edit.path;
  const removed = edit.after === undefined;
  switch (key) {
    case 'timeZone':
    case 'billingDay':
      return 'takes effect at the next period boundary';
    case 'prices':
      return removed && field === undefined ? undefined : priceWarning(edit, field, rebills);
    case 'pricesAsOf':
      return removed ? undefined : `setting it ${rebills}`;
    case 'plan':
      return `changing it ${rebills}; to change it from a given time on, add to changes`;
    case 'changes':
      return appended(edit) ? undefined : `editing it in place ${rebills}`;
    case 'start':
    case 'end':
      return edit.before === undefined && key === 'end' ? undefined : `changing it ${rebills}`;
    case 'subscriptions':
      if (field === undefined) return name !== undefined && removed ? `removing it ${rebills}` : undefined;
      if (field === 'renew') return `changing it after the first term ${rebills}; to stop renewing, set renewUntil`;
      return UNBILLED_KEYS.includes(field) || (field === 'changes' && appended(edit))
        ? undefined
        : `editing it in place ${rebills}`;
    default:
      return undefined;
  }
}

function warnings(edit: Edit, rebills: string, defaults: AccountConfig): string[] {
  const { path, before, after } = edit;
  const [section, , key, , field] = path;
  let warning: string | undefined;
  if (section === 'accounts' && key === undefined) {
    // An account that is no longer listed goes on with the defaults.
    if (after !== undefined) return [];
    return [...edits(before, defaults, path)].flatMap((part) => warnings(part, rebills, defaults));
  }
  if (section === 'accountDefaults') warning = accountWarning({ ...edit, path: ['', ...path] }, rebills);
  if (section === 'accounts') warning = accountWarning(edit, rebills);
  if (section === 'timeZone') warning = "takes effect at each account's next period boundary";
  if (section === 'skus' && (key !== undefined || after === undefined)) warning = priceWarning(edit, key, rebills);
  if (section === 'plans' && key === 'prices') warning = priceWarning(edit, field, rebills);
  if (section === 'plans' && (key === 'fee' || key === 'includes')) warning = `editing it in place ${rebills}`;
  return warning ? [`${formatPath(path)}: ${warning}`] : [];
}

function refusals(before: Config, after: Config): string[] {
  const refuse = (path: string[], was: string, is: string, advice: string) =>
    was === is ? [] : [`${formatPath(path)} cannot change from ${was} to ${is}: ${advice}`];
  const plans = Object.entries(after.plans).flatMap(([name, plan]) => {
    const old = own(before.plans, name);
    if (!old || (old.currency === undefined && plan.currency === undefined)) return [];
    const [was, is] = [old.currency ?? before.currency, plan.currency ?? after.currency];
    return refuse(['plans', name, 'currency'], was, is, 'add a plan under a new name');
  });
  const advice = 'balances and invoices are kept in it; add a plan in the new currency';
  return [...refuse(['currency'], before.currency, after.currency, advice), ...plans];
}

/** With each default filled in, so that writing one out is no change. */
function resolved(config: Config, accounts: Config['accounts'] = {}) {
  const entries = Object.entries(accounts).map(([name, written]) => [name, resolveAccount(config, written)]);
  return { ...config, accountDefaults: resolveAccount(config), accounts: Object.fromEntries(entries) as object };
}

/**
 * What applying `after` would do. `before` is undefined where nothing was applied yet. With no `accounts`, `after`
 * keeps those of `before`.
 */
export function diffConfig(before: Config | undefined, after: Config): ConfigDiff {
  const is = resolved(after, after.accounts ?? before?.accounts);
  const all = [...edits(resolved(before ?? DEFAULT_CATALOG, before?.accounts), is, [])];
  const changes = all.map(describe);
  if (!before) return { changes: changes.length ? changes : ['the defaults: applied'], warnings: [], refusals: [] };
  const rebills = `re-bills the last ${after.acceptLateDays} days`;
  const warned = all.flatMap((edit) => warnings(edit, rebills, is.accountDefaults));
  return { changes, warnings: warned, refusals: refusals(before, after) };
}
