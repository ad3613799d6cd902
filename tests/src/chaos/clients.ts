// Accounts whose first invoice is held, approved, paid in part, written off, reissued and paid, a step each round.
import { DAY_SECONDS } from '@meterline/calendar';
import type { CloudEventIn } from '../support/cases.ts';
import type { Events } from './events.ts';

export const HOLD_REASON = 'Looks high';
/** So long ago that its period is closed as soon as it arrives. */
const USED_SECONDS_AGO = 35 * DAY_SECONDS;
const REVIEWED = { dueDays: 0, taxRate: '0.2', review: { above: '900' } };
const STEPS = 7;

export class Clients {
  private rounds = 0;
  private usedAt = 0;

  constructor(private readonly events: Events) {}

  /** Two go through the steps side by side: one that a rule holds, and one that is held by hand. */
  next(clock: number): { edits: [name: string, account: object][]; events: CloudEventIn[] } {
    const [number, step] = [Math.floor(this.rounds / STEPS), this.rounds++ % STEPS];
    const [reviewed, held] = [`reviewed-${number}`, `held-${number}`];
    if (step === 0) {
      this.usedAt = clock - USED_SECONDS_AGO;
      const hold = this.events.make(held, clock, 'invoice.held', { reason: HOLD_REASON });
      return { edits: [[reviewed, REVIEWED]], events: [hold] };
    }
    return { edits: [], events: [reviewed, held].flatMap((name) => this.eventsOf(name, step, clock)) };
  }

  private eventsOf(name: string, step: number, clock: number): CloudEventIn[] {
    const act = (type: string, data = {}) => this.events.make(name, clock, type, data);
    const usage = (type: string, quantity: string) =>
      this.events.make(name, this.usedAt, type, { sku: 'visits', quantity });
    switch (step) {
      case 1:
        return [usage('usage.count', '1000')];
      case 2:
        return [act('invoice.approved'), usage('usage.reversal', '400')];
      case 3:
        return [act('payment.received', { amount: '250', invoice: 1 })];
      case 4:
        return [act('invoice.credited', { invoice: 1, reason: 'Unpaid', writeOff: true })];
      case 5:
        return [act('invoice.reissued', { invoice: 1, reason: 'Mended' })];
      default:
        return [act('payment.received', { amount: '350', invoice: 1 })];
    }
  }
}
