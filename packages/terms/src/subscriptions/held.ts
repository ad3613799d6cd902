import type { Calendar } from '@meterline/calendar';
import { NEVER, compareText, own, type Subscription } from '@meterline/contracts';
import type { AccountRevision } from '../profile.ts';
import { termDays } from './days.ts';
import type { Held } from './rules.ts';

const kindOf = (config: Subscription) => `${config.type} ${'sku' in config ? config.sku : ''}`;
const sameKind = (a: Subscription, b: Subscription) => kindOf(a) === kindOf(b);

/** Each wording of each subscription with the time it governs: earliest expiry first, then by id. */
export function heldSubscriptions(revisions: readonly AccountRevision[], calendar: Calendar): Held[] {
  const all: Held[] = [];
  const latest = new Map<string, { wording: string; held: Held }>();
  for (const [index, { from, config: account }] of revisions.entries()) {
    const until = revisions[index + 1]?.from ?? NEVER;
    if (until <= from) continue;
    for (const [id, config] of Object.entries(account.subscriptions)) {
      const parentId = config.type === 'license' ? config.parent : undefined;
      const parent = parentId === undefined ? undefined : own(account.subscriptions, parentId);
      const wording = JSON.stringify([config, parent]);
      const before = latest.get(id);
      let held = before?.wording === wording && before.held.governs.end === from ? before.held : undefined;
      if (!held) {
        const { first, end } = termDays(config);
        const term = { start: calendar.startOfDay(first), end: end === Infinity ? NEVER : calendar.startOfDay(end) };
        const purse =
          before && term.start < from && sameKind(before.held.config, config) ? before.held.purse : `${from} ${id}`;
        held = { id, purse, config, parent, calendar, term, governs: { start: from, end: until }, active: term };
        all.push(held);
        latest.set(id, { wording, held });
      }
      held.governs = { start: held.governs.start, end: until };
      held.active = { start: Math.max(held.term.start, held.governs.start), end: Math.min(held.term.end, until) };
    }
  }
  return all.sort((a, b) => a.term.end - b.term.end || compareText(a.id, b.id));
}
