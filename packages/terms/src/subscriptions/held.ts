import { addMonths, type Calendar, type Range } from '@meterline/calendar';
import { LATEST, NEVER, compareText, own, same, type Subscription } from '@meterline/contracts';
import type { AccountRevision } from '../profile.ts';
import { termDays, termsStarted, toDay } from './days.ts';
import { rulesOf } from './index.ts';
import type { Held } from './rules.ts';

/** What a subscription reads from `from` on. It has no `config` while it is removed. */
interface Wording {
  from: number;
  dated: boolean;
  config: Subscription | undefined;
  parent: Subscription | undefined;
}

const kindOf = (config: Subscription) => `${config.type} ${'sku' in config ? config.sku : ''}`;
const sameWords = (a: Wording | undefined, b: Wording) => same(a?.config, b.config) && same(a?.parent, b.parent);

export const byExpiry = (a: Held, b: Held) => a.term.end - b.term.end || compareText(a.id, b.id);

function activePart({ term, governs, accountEnd }: Pick<Held, 'term' | 'governs' | 'accountEnd'>): Range {
  return { start: Math.max(term.start, governs.start), end: Math.min(term.end, governs.end, accountEnd) };
}

/** In order of time. A subscription that a dated edit adds runs from its own start all the same. */
function wordingsOf(id: string, revisions: readonly AccountRevision[]): Wording[] {
  let wordings: Wording[] = [];
  let previous: Wording | undefined;
  for (const {
    from,
    horizon = from,
    config: { subscriptions },
  } of revisions) {
    const config = own(subscriptions, id);
    const parent =
      config?.type === 'license' && config.parent !== undefined ? own(subscriptions, config.parent) : undefined;
    const wording = { from: previous ? from : horizon, dated: from > horizon, config, parent };
    if (sameWords(previous, wording)) continue;
    previous = wording;
    wordings = wordings.filter((earlier) => earlier.from < wording.from);
    if (!sameWords(wordings.at(-1), wording)) wordings.push(wording);
  }
  return wordings;
}

/** Each wording of each subscription with the time it governs, renewals included: earliest expiry first, then by id. */
export function heldSubscriptions(
  revisions: readonly AccountRevision[],
  calendar: Calendar,
  accountEnd: number,
): Held[] {
  const all: Held[] = [];
  for (const id of new Set(revisions.flatMap(({ config }) => Object.keys(config.subscriptions)))) {
    const wordings = wordingsOf(id, revisions);
    let before: Held | undefined;
    for (const [index, { from, dated, config, parent }] of wordings.entries()) {
      if (!config) continue;
      const { first, end } = termDays(config);
      const term = { start: calendar.startOfDay(first), end: end === Infinity ? NEVER : calendar.startOfDay(end) };
      const earlier = before && term.start < from && kindOf(before.config) === kindOf(config) ? before : undefined;
      const purse = earlier?.purse ?? `${from} ${id}`;
      const reach = { term, governs: { start: from, end: wordings[index + 1]?.from ?? NEVER }, accountEnd };
      all.push((before = { id, purse, config, parent, calendar, earlier, dated, ...reach, active: activePart(reach) }));
    }
  }
  return all.sort(byExpiry);
}

/** One for each term of a renewing subscription that touches a range, or starts at its end. Any other stays whole. */
export function termsIn(held: Held, range: Range): Held[] {
  const { config, calendar } = held;
  const { months, renew } = config;
  if (!renew || months === undefined || rulesOf(held).continuous) return [held];
  const first = toDay(config.start);
  const terms: Held[] = [];
  // A day early, because a change of zone can move the start of a day.
  const started = termsStarted(first, months, calendar.zoneAt(range.start).dayAt(range.start) - 1);
  for (let index = Math.max(0, started - 1); ; index++) {
    const day = addMonths(first, index * months);
    const start = calendar.startOfDay(day);
    if (start > Math.min(range.end, LATEST) || start >= held.term.end) return terms;
    const term = { start, end: calendar.startOfDay(addMonths(first, (index + 1) * months)) };
    const purse = index === 0 ? held.purse : `${day}/${held.purse}`;
    terms.push({ ...held, purse, term, active: activePart({ ...held, term }) });
  }
}
