import { addMonths, type Calendar, type Range } from '@meterline/calendar';
import { LATEST, NEVER, compareText, own, same, type Subscription } from '@meterline/contracts';
import type { AccountRevision } from '../profile.ts';
import { termDays, termsStarted, toDay } from './days.ts';
import { rulesOf } from './index.ts';
import type { SubscriptionVersion } from './rules.ts';

/** What a subscription reads from `from` on. It has no `config` while it is removed. */
interface WrittenVersion {
  from: number;
  dated: boolean;
  config: Subscription | undefined;
  parent: Subscription | undefined;
}

const kindOf = (config: Subscription) => `${config.type} ${'sku' in config ? config.sku : ''}`;
const isSameVersion = (a: WrittenVersion | undefined, b: WrittenVersion) =>
  same(a?.config, b.config) && same(a?.parent, b.parent);

export const byExpiry = (a: SubscriptionVersion, b: SubscriptionVersion) =>
  a.term.end - b.term.end || compareText(a.id, b.id);

function activePart({
  term,
  governs,
  accountEnd,
}: Pick<SubscriptionVersion, 'term' | 'governs' | 'accountEnd'>): Range {
  return { start: Math.max(term.start, governs.start), end: Math.min(term.end, governs.end, accountEnd) };
}

/** In order of time. A subscription that a dated edit adds runs from its own start all the same. */
function writtenVersionsOf(id: string, revisions: readonly AccountRevision[]): WrittenVersion[] {
  let versions: WrittenVersion[] = [];
  let previous: WrittenVersion | undefined;
  for (const {
    from,
    horizon = from,
    config: { subscriptions },
  } of revisions) {
    const config = own(subscriptions, id);
    const parent =
      config?.type === 'license' && config.parent !== undefined ? own(subscriptions, config.parent) : undefined;
    const version = { from: previous ? from : horizon, dated: from > horizon, config, parent };
    if (isSameVersion(previous, version)) continue;
    previous = version;
    versions = versions.filter((earlier) => earlier.from < version.from);
    if (!isSameVersion(versions.at(-1), version)) versions.push(version);
  }
  return versions;
}

/** Each version of each subscription with the time it governs, renewals included: earliest expiry first, then by id. */
export function subscriptionVersionsOf(
  revisions: readonly AccountRevision[],
  calendar: Calendar,
  accountEnd: number,
): SubscriptionVersion[] {
  const all: SubscriptionVersion[] = [];
  for (const id of new Set(revisions.flatMap(({ config }) => Object.keys(config.subscriptions)))) {
    const versions = writtenVersionsOf(id, revisions);
    let before: SubscriptionVersion | undefined;
    for (const [index, { from, dated, config, parent }] of versions.entries()) {
      if (!config) continue;
      const { first, end } = termDays(config);
      const term = { start: calendar.startOfDay(first), end: end === Infinity ? NEVER : calendar.startOfDay(end) };
      const earlier = before && term.start < from && kindOf(before.config) === kindOf(config) ? before : undefined;
      const balanceKey = earlier?.balanceKey ?? `${from} ${id}`;
      const reach = { term, governs: { start: from, end: versions[index + 1]?.from ?? NEVER }, accountEnd };
      all.push(
        (before = { id, balanceKey, config, parent, calendar, earlier, dated, ...reach, active: activePart(reach) }),
      );
    }
  }
  return all.sort(byExpiry);
}

/** Splits a renewing subscription into the terms that touch a range or start at its end. Any other is returned whole. */
export function termsIn(subscription: SubscriptionVersion, range: Range): SubscriptionVersion[] {
  const { config, calendar } = subscription;
  const { months, renew } = config;
  if (!renew || months === undefined || rulesOf(subscription).continuous) return [subscription];
  const first = toDay(config.start);
  const terms: SubscriptionVersion[] = [];
  // A day early, because a change of zone can move the start of a day.
  const started = termsStarted(first, months, calendar.zoneAt(range.start).dayAt(range.start) - 1);
  for (let index = Math.max(0, started - 1); ; index++) {
    const day = addMonths(first, index * months);
    const start = calendar.startOfDay(day);
    if (start > Math.min(range.end, LATEST) || start >= subscription.term.end) return terms;
    const term = { start, end: calendar.startOfDay(addMonths(first, (index + 1) * months)) };
    const balanceKey = index === 0 ? subscription.balanceKey : `${day}/${subscription.balanceKey}`;
    terms.push({ ...subscription, balanceKey, term, active: activePart({ ...subscription, term }) });
  }
}
