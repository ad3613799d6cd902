// What the fault run bills: a configuration, and rounds of events that follow from the seed alone.
import type { CloudEventIn } from '../support/cases.ts';
import { Random } from './random.ts';

const HOUR = 3600;
const DAY = 24 * HOUR;
/** Shortly before a month's end and New York's clock change. */
const START = Date.parse('2026-02-26T20:00:00Z') / 1000;
const ZONES = ['UTC+8', 'America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Europe/Berlin'];
const ACCOUNTS = Array.from({ length: 24 }, (_, index) => `account-${index}`);
/** Two are not configured, and are opened by their usage. */
const SUBJECTS = [...ACCOUNTS, 'walk-in', '{odd}:name'];
/** Each falls into arrears and pays, round by round, so that month-close always has outputs to be caught with. */
const DEBTORS = Array.from({ length: 6 }, (_, index) => `debtor-${index}`);

export const iso = (seconds: number) => new Date(seconds * 1000).toISOString();

const term = { start: '2026-03-01', months: 12 };
const SUBSCRIPTIONS = [
  {},
  { a: { type: 'pool', sku: 'vm', count: 1, fee: '90', ...term } },
  { a: { type: 'commitment', sku: 'calls', quantity: 500, rate: '0.004', billing: 'monthly', ...term } },
  { a: { type: 'license', price: '36', quantity: 3, cycle: 'monthly', start: '2026-03-04' } },
  { a: { type: 'pack', sku: 'calls', quantity: 2000, fee: '9', ...term }, b: { type: 'credit', amount: '5', ...term } },
];

export const CONFIG = {
  skus: {
    vm: { price: '0.0417', stoppedPrice: '0.003' },
    ram: { price: '0.000013' },
    calls: { measure: 'sum', tiers: { mode: 'graduated', steps: [{ upTo: 1000, price: '0.01' }, { price: '0.005' }] } },
    bytes: { measure: 'sum', price: '0.0000001' },
    visits: { measure: 'sum', price: '1' },
    users: { measure: 'unique', price: '1.5' },
  },
  accounts: Object.fromEntries([
    ...DEBTORS.map((name) => [name, { payment: 'balance' }]),
    ...ACCOUNTS.map((name, index) => [
      name,
      {
        timeZone: ZONES[index % ZONES.length],
        billingDay: [1, 1, 3, 9, 31, 15, 1][index % 7],
        payment: index % 3 ? 'invoice' : 'balance',
        dueDays: 2,
        graceDays: 2,
        retentionDays: 3,
        taxRate: index % 4 ? '0' : '0.09',
        subscriptions: SUBSCRIPTIONS[Math.floor(index / 5)],
      },
    ]),
  ]) as object,
};

/** What arrives while the clock stands at `clock`. */
export interface Round {
  clock: number;
  /** All of them, repeats included. */
  events: CloudEventIn[];
  /** Sent a second ahead of the clock, which is where `bill` has them arrive. */
  payments: CloudEventIn[];
  json: CloudEventIn[];
  avro: CloudEventIn[];
  /** Each goes to a partition picked at random. */
  keyless: [partition: number, event: CloudEventIn][];
}

export class Scenario {
  clock = START;
  /** The latest events, which may be sent again. */
  private made: CloudEventIn[] = [];
  private ids = 0;
  private readonly random: Random;
  private rounds = 0;

  constructor(
    seed: number,
    private readonly shards: number,
  ) {
    this.random = new Random(seed, 'load');
  }

  /** `bulk` is how many heartbeats and counts come beside the events of every kind. */
  next(bulk: number): Round {
    const { random } = this;
    const clock = (this.clock += ++this.rounds % 15 ? random.int(HOUR / 2, 3 * HOUR) : random.int(DAY / 2, 2 * DAY));
    this.made = this.made.slice(-2000);
    const varied = Array.from({ length: 40 }, () =>
      this.made.length && random.percent(15) ? random.pick(this.made) : this.event(),
    );
    const events = [...varied, ...this.debts()];
    this.made.push(...events);
    events.push(...this.bulk(bulk));
    const round: Round = { clock, events, payments: [], json: [], avro: [], keyless: [] };
    for (const event of events) {
      if (event.type === 'payment.received') round.payments.push(event);
      else if (random.percent(25)) round.keyless.push([random.int(0, this.shards - 1), event]);
      else (random.percent(25) ? round.avro : round.json).push(event);
    }
    return round;
  }

  private event(): CloudEventIn {
    const { random, clock } = this;
    const roll = random.int(1, 100);
    const isState = roll > 94;
    // A late state has every hour since settled again, so it is kept recent.
    const lateness = random.percent(10) ? random.int(HOUR, isState ? 6 * HOUR : 10 * DAY) : -random.int(0, HOUR);
    const time = clock - lateness;
    const [type, data] = isState ? this.state(time) : roll > 90 ? this.payment() : this.usage(time, roll > 45);
    return this.make(random.pick(SUBJECTS), time, type, data);
  }

  private debts(): CloudEventIn[] {
    const { rounds, clock } = this;
    return DEBTORS.filter((_, index) => (index + rounds) % 3 === 0).flatMap((name) => [
      ...(rounds > 3 ? [this.make(name, clock, 'payment.received', { amount: '1' })] : []),
      this.make(name, clock, 'usage.count', { sku: 'visits' }),
    ]);
  }

  private make(subject: string, time: number, type: string, data: CloudEventIn['data']): CloudEventIn {
    const envelope = { specversion: '1.0', id: `e${this.ids++}`, source: 'chaos' };
    return { ...envelope, type, subject, time: iso(time), data };
  }

  /** Runs of one-second heartbeats and of counts, a tenth of them sent twice. */
  private bulk(count: number): CloudEventIn[] {
    const { random, clock } = this;
    const events: CloudEventIn[] = [];
    while (events.length < count) {
      const [subject, from, beats] = [random.pick(SUBJECTS), clock + random.int(0, HOUR / 2), random.percent(50)];
      const held = { resource: `host-${random.int(1, 3)}`, sku: 'ram', quantity: String(256 * random.int(1, 4)) };
      for (let time = from; time < from + 100; time++) {
        const event = beats
          ? this.make(subject, time, 'usage.interval', { ...held, end: iso(time + 1) })
          : this.make(subject, time, 'usage.count', { sku: 'bytes', quantity: String(random.int(1, 9999)) });
        events.push(...(random.percent(10) ? [event, event] : [event]));
      }
    }
    return events;
  }

  private payment(): [string, CloudEventIn['data']] {
    return ['payment.received', { amount: `${this.random.int(0, 30)}.${this.random.int(10, 99)}` }];
  }

  private state(time: number): [string, CloudEventIn['data']] {
    const { random } = this;
    const state = random.pick(['running', 'running', 'running', 'stopped', 'deleted']);
    const resource = `vm-${Math.floor(time / (4 * DAY))}-${random.int(1, 2)}`;
    if (state === 'deleted') return ['resource.state', { resource, state }];
    const items = { vm: String(random.int(1, 4)), ram: String(512 * random.int(1, 8)) };
    return ['resource.state', { resource, state, items, expires: iso(time + random.int(HOUR, DAY)) }];
  }

  private usage(time: number, counted: boolean): [string, CloudEventIn['data']] {
    const { random } = this;
    if (counted && random.percent(30)) return ['usage.count', { sku: 'users', key: `user-${random.int(1, 20)}` }];
    if (counted) return ['usage.count', { sku: 'calls', quantity: String(random.int(1, 40)) }];
    const [resource, sku] = [`job-${random.int(1, 3)}`, random.pick(['vm', 'ram'])];
    const [quantity, end] = [`${random.int(0, 8)}.25`, iso(time + random.int(1, HOUR))];
    return ['usage.interval', { resource, sku, quantity, end, revision: random.percent(10) ? 1 : 0 }];
  }
}
