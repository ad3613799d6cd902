// What the fault run bills: rounds of edits and events that follow from the seed.
import { DAY_SECONDS, HOUR_SECONDS } from '@meterline/calendar';
import type { CloudEventIn } from '../support/cases.ts';
import { Clients } from './clients.ts';
import { BUYERS, CONFIG, DEBTORS } from './config.ts';
import { Events, iso } from './events.ts';
import { Random } from './random.ts';

/** Shortly before a month's end and New York's clock change. */
const START = Date.parse('2026-02-26T20:00:00Z') / 1000;
const MONEY = /^(payment|charge|invoice)\./;
const EDIT_EVERY_ROUNDS = 3;
const KEYLESS_EVERY_ROUNDS = 8;
const REPEATABLE_EVENTS = 2000;

const dayOf = (time: number) => new Date(time * 1000).getUTCDate();

function nextPeriod(after: number, billingDay: number): number {
  let day = after - (after % DAY_SECONDS) + DAY_SECONDS;
  while (dayOf(day) !== billingDay) day += DAY_SECONDS;
  return day;
}

/** What arrives while the clock stands at `clock`. */
export interface Round {
  clock: number;
  /** Accounts, each to be written on its own. */
  edits: [name: string, account: object][];
  /** All of them, repeats included. */
  events: CloudEventIn[];
  /** Sent a second ahead of the clock, which is where `bill` has them arrive. */
  money: CloudEventIn[];
  json: CloudEventIn[];
  avro: CloudEventIn[];
  /** Each goes to a partition picked at random. */
  keyless: [partition: number, event: CloudEventIn][];
}

export class Scenario {
  clock = START;
  /** Every edit is dated ahead of the clock, or comes before its account's usage, so `bill` gives the same outputs with all of them made beforehand. */
  readonly config = structuredClone(CONFIG);
  /** The tenants that have not ended, and the time in which each has usage. */
  private readonly tenants = new Map<string, { start: number; end: number; billingDay: number }>();
  readonly figures = { 'account edits': 0, 'accounts closed': 0 };
  private repeatable: CloudEventIn[] = [];
  private readonly random: Random;
  private readonly events: Events;
  private readonly clients: Clients;
  private rounds = 0;

  constructor(
    seed: number,
    private readonly shards: number,
  ) {
    this.random = new Random(seed, 'load');
    this.events = new Events(this.random);
    this.clients = new Clients(this.events);
  }

  /** `bulk` is how many heartbeats and counts come beside the events of every kind. */
  next(bulk: number): Round {
    const { random } = this;
    const [least, most] = ++this.rounds % 60 ? [600, 3000] : [DAY_SECONDS / 2, 2 * DAY_SECONDS];
    const clock = (this.clock += random.int(least, most));
    const varied = Array.from({ length: 20 }, () =>
      this.repeatable.length && random.percent(15) ? random.pick(this.repeatable) : this.events.any(clock),
    );
    const clients = this.clients.next(clock);
    for (const [name, account] of clients.edits) this.config.accounts[name] = account;
    const events = [...varied, ...this.debts(), this.credit(), ...this.tenantUsage(), ...clients.events];
    const isRecent = ({ time }: CloudEventIn) => time > iso(clock - 30 * DAY_SECONDS);
    this.repeatable = [...this.repeatable.slice(-REPEATABLE_EVENTS), ...events].filter(isRecent);
    for (const wanted = events.length + bulk; events.length < wanted;) events.push(...this.events.burst(clock));
    const edits = [...this.edits(), ...clients.edits];
    const round: Round = { clock, edits, events, money: [], json: [], avro: [], keyless: [] };
    // Which of several like warnings is raised depends on the order of an account's events, so they all take one way.
    const ways = new Map<string, (event: CloudEventIn) => void>();
    for (const event of events) {
      if (!ways.has(event.subject)) ways.set(event.subject, this.wayInto(round));
      if (MONEY.test(event.type)) round.money.push(event);
      else ways.get(event.subject)?.(event);
    }
    return round;
  }

  private wayInto({ json, avro, keyless }: Round): (event: CloudEventIn) => void {
    const { random } = this;
    const [partition, list] = [random.int(0, this.shards - 1), random.percent(25) ? avro : json];
    const isKeyless = this.rounds % KEYLESS_EVERY_ROUNDS === 0 && random.percent(50);
    return isKeyless ? (event) => keyless.push([partition, event]) : (event) => list.push(event);
  }

  private debts(): CloudEventIn[] {
    const { rounds, clock, events } = this;
    return DEBTORS.filter((_, index) => (index + rounds) % 3 === 0).flatMap((name) => [
      ...(rounds > 3 ? [events.make(name, clock, 'payment.received', { amount: '1' })] : []),
      events.make(name, clock, 'usage.count', { sku: 'visits' }),
    ]);
  }

  private credit(): CloudEventIn {
    const data = { invoice: 1, amount: `${this.random.int(1, 9)}.99`, reason: 'Goodwill' };
    return this.events.make(this.random.pick(BUYERS), this.clock, 'invoice.credited', data);
  }

  private tenantUsage(): CloudEventIn[] {
    const { clock, tenants } = this;
    for (const [name, { end }] of tenants) if (end <= clock) tenants.delete(name);
    const started = [...tenants].filter(([, { start }]) => start <= clock);
    return started.map(([name]) => this.events.make(name, clock, 'usage.count', { sku: 'calls', quantity: '7' }));
  }

  /** One tenant takes the next step of its life: it signs up, changes its plan, or is closed. */
  private edits(): Round['edits'] {
    const { rounds, clock, tenants } = this;
    if (rounds % EDIT_EVERY_ROUNDS !== 0) return [];
    const made = this.figures['account edits'];
    const [number, step] = [Math.floor(made / 3), made % 3];
    const name = `tenant-${number}`;
    const at = clock + 2 * HOUR_SECONDS;
    const tenant = tenants.get(name) ?? { start: at, end: Infinity, billingDay: Math.min(28, dayOf(at + DAY_SECONDS)) };
    // Each settled hour names the end of its period, so an account that ends in this one would differ from `bill`'s.
    if (step === 2) tenant.end = nextPeriod(at, tenant.billingDay) + this.random.int(1, 12 * HOUR_SECONDS);
    tenants.set(name, tenant);
    const change = [
      () => ({ timeZone: 'UTC', billingDay: tenant.billingDay, plan: 'free', dueDays: 1, start: iso(at) }),
      () => ({ changes: [{ from: iso(at), plan: 'pro' }] }),
      () => ({ end: iso(tenant.end) }),
    ][step]?.();
    this.figures['account edits']++;
    if (step === 2) this.figures['accounts closed']++;
    return [[name, (this.config.accounts[name] = { ...this.config.accounts[name], ...change })]];
  }
}
