// Which plan an account is on at each instant, and what that plan charges and includes.
import type { Calendar, Range } from '@meterline/calendar';
import { own, plansOf, type AccountConfig, type Plan } from '@meterline/contracts';
import type { Catalogs } from './catalogs.ts';
import { governing } from './edits.ts';
import { resolveMoment, type AccountRevision } from './profile.ts';

/** A time during which an account has one plan, and one of the plan's figures stays the same. */
export interface PlanStretch {
  plan: string;
  figure: string;
  active: Range;
}

export interface PlanSources {
  catalogs: Catalogs;
  accounts: readonly AccountRevision[];
  calendar: Calendar;
  currency: string;
  end: number;
}

/** The moments at which the plan changes. */
export const planMoments = ({ start, changes = [] }: AccountConfig) => [
  ...(start === undefined ? [] : [start]),
  ...changes.map(({ from }) => from),
];

export function planAt(
  { start, plan, changes }: AccountConfig,
  instant: number,
  calendar: Calendar,
): string | undefined {
  if (start !== undefined && instant < resolveMoment(start, calendar)) return undefined;
  const change = changes?.findLast(({ from }) => resolveMoment(from, calendar) <= instant);
  return change ? (change.plan ?? undefined) : plan;
}

type Figure = (plan: Plan) => string | undefined;

/** Before a plan was first defined, it reads as it did then. */
function figureAt({ catalogs, currency }: PlanSources, name: string, instant: number, figure: Figure) {
  const revisions = catalogs.ofPlan(name);
  const says = ({ catalog }: (typeof revisions)[number]) => {
    const plan = own(catalog.plans, name);
    return plan && (plan.currency ?? catalog.currency) === currency ? figure(plan) : undefined;
  };
  const revision = revisions[governing(revisions, instant, says)];
  return revision && says(revision);
}

/** The stretches in which the plan has a `figure`, in order. */
export function planStretches(sources: PlanSources, figure: Figure): PlanStretch[] {
  const { catalogs, calendar, end } = sources;
  const names = [...new Set(sources.accounts.flatMap(({ config }) => plansOf(config)))];
  if (names.length === 0) return [];
  const accounts = sources.accounts.map((one) => (one.opens && !one.config.start ? { ...one, from: 0 } : one));
  const breaks = new Set([
    ...[...accounts, ...names.flatMap((name) => catalogs.ofPlan(name))].map(({ from }) => from),
    ...accounts.flatMap(({ config }) => planMoments(config).map((moment) => resolveMoment(moment, calendar))),
  ]);
  const starts = [...breaks].filter((start) => start < end).sort((a, b) => a - b);
  const stretches: PlanStretch[] = [];
  for (const [index, start] of starts.entries()) {
    const says = ({ config }: AccountRevision) => planAt(config, start, calendar);
    const plan = says(accounts[governing(accounts, start, says)] as AccountRevision);
    const value = plan === undefined ? undefined : figureAt(sources, plan, start, figure);
    if (plan === undefined || value === undefined) continue;
    const active = { start, end: starts[index + 1] ?? end };
    const last = stretches.at(-1);
    const goesOn = last?.plan === plan && last.active.end === start;
    if (goesOn && last.figure === value) last.active = { start: last.active.start, end: active.end };
    else stretches.push({ plan, figure: value, active });
  }
  return stretches;
}
