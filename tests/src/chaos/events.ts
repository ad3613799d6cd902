// Random events of every kind.
import { DAY_SECONDS, HOUR_SECONDS } from '@meterline/calendar';
import type { CloudEventIn } from '../support/cases.ts';
import { SUBJECTS } from './config.ts';
import type { Random } from './random.ts';

type Content = [type: string, data: CloudEventIn['data']];

export const iso = (seconds: number) => new Date(Math.round(seconds * 1000)).toISOString();

export class Events {
  private ids = 0;

  constructor(private readonly random: Random) {}

  make(subject: string, time: number, ...[type, data]: Content): CloudEventIn {
    const event = { specversion: '1.0', id: `e${this.ids++}`, source: 'chaos', type, subject, time: iso(time), data };
    return event;
  }

  /** One in ten is late. */
  any(clock: number): CloudEventIn {
    const { random } = this;
    const roll = random.int(1, 100);
    const isState = roll > 92;
    // A late state has every hour since settled again, so it is kept recent.
    const mostLate = isState ? 6 * HOUR_SECONDS : 10 * DAY_SECONDS;
    const second = clock + (random.percent(10) ? -random.int(HOUR_SECONDS, mostLate) : random.int(0, HOUR_SECONDS));
    const time = second + this.fraction();
    const content = isState
      ? this.state(time)
      : roll > 86
        ? this.money()
        : roll > 40
          ? this.count()
          : this.interval(time);
    return this.make(random.pick(SUBJECTS), time, ...content);
  }

  /** A run of heartbeats with jitter, or of counts, with a tenth of them sent twice. */
  burst(clock: number): CloudEventIn[] {
    const { random } = this;
    const [subject, from, beats] = [random.pick(SUBJECTS), clock + random.int(0, HOUR_SECONDS / 2), random.percent(50)];
    const held = { resource: `host-${random.int(1, 3)}`, sku: 'ram', quantity: String(256 * random.int(1, 4)) };
    const dimensions = this.dimensions();
    return Array.from({ length: 100 }, (_, second) => {
      const time = from + second + random.int(0, 20) / 1000;
      const event = beats
        ? this.make(subject, time, 'usage.interval', {
            ...held,
            end: iso(from + second + 1 + random.int(0, 20) / 1000),
          })
        : this.make(subject, time, 'usage.count', { sku: 'tokens', quantity: String(random.int(1, 9999)), dimensions });
      return random.percent(10) ? [event, event] : [event];
    }).flat();
  }

  private fraction(): number {
    return this.random.percent(50) ? this.random.int(1, 999) / 1000 : 0;
  }

  private dimensions(): object {
    return { model: this.random.pick(['small', 'large']), project: this.random.pick(['web', 'lab', 'données']) };
  }

  private money(): Content {
    const { random } = this;
    const amount = `${random.int(0, 30)}.${random.int(10, 99)}`;
    if (random.percent(60))
      return ['payment.received', { amount, ...(random.percent(30) && { invoice: random.int(1, 2) }) }];
    if (random.percent(50)) return ['payment.refunded', { amount, reason: 'Chargeback' }];
    return ['charge.added', { amount: random.pick([amount, `-${amount}`]), description: 'Services' }];
  }

  /** Two names are used again and again, in no sensible order of states. */
  private state(time: number): Content {
    const { random } = this;
    const state = random.pick(['created', 'created', 'running', 'stopped', 'deleted']);
    const data = { resource: `vm-${random.int(1, 2)}`, state, sequence: random.int(0, 2) };
    if (state === 'deleted') return ['resource.state', data];
    const items = { vm: String(random.int(1, 4)), ram: String(512 * random.int(1, 8)) };
    const expires = iso(time + random.int(HOUR_SECONDS, DAY_SECONDS));
    return ['resource.state', { ...data, items, expires, dimensions: this.dimensions() }];
  }

  private count(): Content {
    const { random } = this;
    const quantity = String(random.int(1, 40));
    if (random.percent(25)) return ['usage.count', { sku: 'users', key: `user-${random.int(1, 20)}` }];
    if (random.percent(10)) return ['usage.reversal', { sku: random.pick(['calls', 'tokens']), quantity }];
    return ['usage.count', { sku: random.pick(['calls', 'calls', 'transit']), quantity }];
  }

  private interval(time: number): Content {
    const { random } = this;
    const [resource, sku] = [`job-${random.int(1, 3)}`, random.pick(['vm', 'ram', 'functions'])];
    const seconds = random.int(1, random.pick([90, HOUR_SECONDS])) + this.fraction();
    const [quantity, revision] = [`${random.int(0, 8)}.25`, random.percent(10) ? 1 : 0];
    return [
      'usage.interval',
      { resource, sku, quantity, end: iso(time + seconds), revision, dimensions: this.dimensions() },
    ];
  }
}
