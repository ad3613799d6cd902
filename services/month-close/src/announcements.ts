// An arrears or alert event is a fact once it is in Kafka: consumers keep the one with the highest sequence. A replay
// may work out another history. So it publishes nothing under a sequence that is taken, says at its end what is true,
// and from then on adds a shift to the engine's sequences. The engine's own state still follows from the log alone.
import { formatInstant } from '@meterline/calendar';
import {
  isName,
  isObject,
  outputEvent,
  type AlertChange,
  type ArrearsChange,
  type OutputEvent,
} from '@meterline/contracts';
import { SEQUENCE_SHIFTS } from '@meterline/deployment';
import { Decimal, decimalPlaces } from '@meterline/money';
import { json, type Workspace } from '@meterline/state';

export const ANNOUNCED = ['arrears.changed', 'alert.changed'] as const;

type Announcement = Extract<OutputEvent, { type: (typeof ANNOUNCED)[number] }>;
type Sequences = Record<Announcement['type'], number>;

/** What the engine holds to be true of an account, and how many events of each type it has made. */
export interface Standing {
  sequences: Sequences;
  /** The last of them. */
  arrears: ArrearsChange | undefined;
  raisedAlerts: readonly Omit<AlertChange, 'status' | 'sequence'>[];
}

/** What consumers have been told of an account. */
interface Told {
  sequences: Sequences;
  arrears?: ArrearsChange;
  alerts: Map<string, AlertChange>;
}

const NONE: Sequences = { 'arrears.changed': 0, 'alert.changed': 0 };
const seconds = (instant: string) => Date.parse(instant) / 1000;

const arrearsEvent = (account: string, data: ArrearsChange) =>
  outputEvent('arrears.changed', account, [data.sequence, data.status, seconds(data.at)], data.at, data);

const alertEvent = (account: string, data: AlertChange) =>
  outputEvent('alert.changed', account, [data.sequence, data.alert, data.status, seconds(data.at)], data.at, data);

const renumbered = (event: Announcement, sequence: number) =>
  event.type === 'arrears.changed'
    ? arrearsEvent(event.subject, { ...event.data, sequence })
    : alertEvent(event.subject, { ...event.data, sequence });

/** Undefined for a record that is no event of this type. */
export function readAnnouncement(value: Buffer | null, type: Announcement['type']): Announcement | undefined {
  try {
    const event: unknown = JSON.parse(String(value));
    if (!isObject(event) || event.type !== type || !isName(event.subject) || !isObject(event.data)) return undefined;
    const { sequence, owed, alert } = event.data;
    const isWhole = Number.isSafeInteger(sequence) && typeof (type === 'arrears.changed' ? owed : alert) === 'string';
    return isWhole ? (event as unknown as Announcement) : undefined;
  } catch {
    return undefined;
  }
}

/** Numbers a shard's arrears and alert events for their topics. */
export class Announcements {
  /** Filled only during a replay. */
  private readonly told = new Map<string, Told>();

  private constructor(
    private readonly workspace: Workspace,
    private readonly shifts: Map<string, Sequences>,
  ) {}

  static async open(workspace: Workspace): Promise<Announcements> {
    return new Announcements(workspace, await workspace.readAll(SEQUENCE_SHIFTS, json<Sequences>()));
  }

  /** The accounts that are still to be put right. */
  get accounts(): string[] {
    return [...this.told.keys()];
  }

  /** Takes note of an event that is in Kafka. */
  remember({ type, subject, data }: Announcement): void {
    const told: Told = this.told.get(subject) ?? { sequences: { ...NONE }, alerts: new Map() };
    this.told.set(subject, told);
    if (type === 'alert.changed') {
      if (data.sequence >= (told.alerts.get(data.alert)?.sequence ?? 0)) told.alerts.set(data.alert, data);
    } else if (data.sequence >= told.sequences[type]) told.arrears = data;
    told.sequences[type] = Math.max(told.sequences[type], data.sequence);
  }

  /** One of the engine's events as it is to be published, or undefined if its sequence is taken. */
  toPublish(event: OutputEvent): OutputEvent | undefined {
    if (event.type !== 'arrears.changed' && event.type !== 'alert.changed') return event;
    const shift = this.shifts.get(event.subject)?.[event.type] ?? 0;
    const numbered = shift === 0 ? event : renumbered(event, event.data.sequence + shift);
    const told = this.told.get(event.subject);
    if (told && numbered.data.sequence <= told.sequences[event.type]) return undefined;
    if (told) this.remember(numbered);
    return numbered;
  }

  /** At the end of a replay: the events that bring consumers to the account's true standing. */
  putRight(account: string, standing: Standing, clock: number): Announcement[] {
    const told = this.told.get(account);
    if (!told) return [];
    this.told.delete(account);
    const now = formatInstant(clock);
    const events = [
      ...arrearsCorrection(account, told, standing, now),
      ...alertCorrections(account, told, standing, now),
    ];
    const shifts = { ...NONE, ...this.shifts.get(account) };
    for (const type of ANNOUNCED)
      shifts[type] = Math.max(shifts[type], told.sequences[type] - standing.sequences[type]);
    if (ANNOUNCED.some((type) => shifts[type] > 0)) {
      this.shifts.set(account, shifts);
      this.workspace.put(SEQUENCE_SHIFTS, account, shifts);
    }
    return events;
  }
}

function arrearsCorrection(account: string, told: Told, { arrears }: Standing, now: string): Announcement[] {
  if (!told.arrears || told.arrears.status === (arrears?.status ?? 'cleared')) return [];
  const { owed, currency } = told.arrears;
  const truth = arrears ?? { status: 'cleared', at: now, owed: new Decimal(0).toFixed(decimalPlaces(owed)), currency };
  return [arrearsEvent(account, { ...truth, sequence: ++told.sequences['arrears.changed'] })];
}

function alertCorrections(account: string, told: Told, { raisedAlerts }: Standing, now: string): Announcement[] {
  const isRaised = (name: string) => raisedAlerts.some(({ alert }) => alert === name);
  const wronglyRaised = [...told.alerts.values()].filter(
    ({ alert, status }) => status === 'raised' && !isRaised(alert),
  );
  const untold = raisedAlerts.filter(({ alert }) => told.alerts.get(alert)?.status !== 'raised');
  return [
    ...wronglyRaised.map((change) => ({ ...change, status: 'cleared' as const, at: now })),
    ...untold.map((raised) => ({ ...raised, status: 'raised' as const })),
  ].map((change) => alertEvent(account, { ...change, sequence: ++told.sequences['alert.changed'] }));
}
