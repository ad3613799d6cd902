// Which measurements a sitting makes, in an order that loads each topic once.
import { basename } from 'node:path';
import { contenders } from './contenders/index.ts';
import type { Lab } from './harness/lab.ts';
import { withTopic, type Topic } from './harness/topic.ts';
import { measureAlerts } from './measures/alerts.ts';
import { measureBill, measureCase } from './measures/case-file.ts';
import { measureDisk, measureIdle } from './measures/disk.ts';
import { measureGrowth } from './measures/growth.ts';
import { measureLargeBill } from './measures/large-bill.ts';
import { measureLatency } from './measures/latency.ts';
import { measureManyIds } from './measures/many-ids.ts';
import { measureMonths } from './measures/months.ts';
import { profile } from './measures/profile.ts';
import { measureRecovery } from './measures/recovery.ts';
import { measureScale } from './measures/scale.ts';
import { SIGN_UP_SIZES, measureSignUp } from './measures/sign-up.ts';
import { measureSteady } from './measures/steady.ts';
import type { Figures, Measurement, Results, Subject } from './results.ts';
import { LARGE_BILLS } from './workloads/large-bills.ts';
import { workloadOf, type Format, type WorkloadName } from './workloads/workload.ts';

/** Sizes do not vary from run to run, and the long measures check themselves. */
const ONCE = 1;

export class Plan {
  constructor(
    private readonly lab: Lab,
    private readonly results: Results,
  ) {}

  async run(): Promise<void> {
    const { lab } = this;
    const { options } = lab;
    for (const name of options.workloads) {
      for (const format of options.formats) {
        await withTopic(lab, this.workload(name), format, async (topic) =>
          options.profile ? profile(lab, await topic()) : this.onTopic(name, format, topic),
        );
      }
    }
    if (!options.profile) await this.onTheirOwn();
  }

  private workload(name: WorkloadName) {
    return workloadOf(name, this.lab.options.events + this.lab.options.warmUp[name]);
  }

  private inTurns(measurements: Measurement[], runs?: number): Promise<void> {
    const chosen = measurements.filter(([subject]) => this.lab.options.measures.includes(subject.measure));
    return this.results.gather(chosen, runs);
  }

  private gather(subject: Subject, measure: () => Promise<Figures>, runs?: number): Promise<void> {
    return this.inTurns([[subject, measure]], runs);
  }

  private async onTopic(workload: WorkloadName, format: Format, topic: () => Promise<Topic>): Promise<void> {
    const { lab } = this;
    const { events, workers, parallelism: others } = lab.options;
    const about = { events, workload, format };
    await this.inTurns(
      lab.options.contenders.flatMap((contender) =>
        (contender === 'meterline' ? workers : others).map((parallelism): Measurement => [
          { measure: 'throughput', ...about, contender, parallelism },
          async () => contenders[contender](lab, await topic(), parallelism),
        ]),
      ),
    );
    await this.gather({ measure: 'disk', ...about }, async () => measureDisk(lab, await topic()), ONCE);
    if (workload === 'a' && format === lab.options.formats[0]) await this.onHeartbeats(format, topic);
  }

  private async onHeartbeats(format: Format, topic: () => Promise<Topic>): Promise<void> {
    const { lab } = this;
    const { events } = lab.options;
    let known: (Pick<Subject, 'parallelism'> & { figures: Figures }) | undefined;
    const throughput = async () =>
      (known ??= this.results.best({ events, workload: 'a', format, contender: 'meterline' }) ?? {
        figures: await contenders.meterline(lab, await topic(), 1),
      });
    const growth = async () => measureGrowth(lab, this.workload('a'), (await throughput()).figures);
    await this.gather({ measure: 'growth', events }, growth, ONCE);
    await this.gather({ measure: 'recovery', events }, async () => measureRecovery(lab, await topic()));
    await this.gather({ measure: 'restart', events }, async () => measureRecovery(lab, await topic(), 'same'));
    await this.gather({ measure: 'latency', events }, async () => {
      const { figures, parallelism = 1 } = await throughput();
      return measureLatency(lab, Math.min((figures.eventsPerSecond ?? NaN) / 2, lab.options.latencyRate), parallelism);
    });
  }

  private async onTheirOwn(): Promise<void> {
    const { lab } = this;
    const { events, accounts: most, case: file } = lab.options;
    await this.gather({ measure: 'months', events }, () => measureMonths(lab), ONCE);
    const sizes = [Math.round(most / 10), most];
    await this.inTurns(sizes.map((accounts) => [{ measure: 'scale', accounts }, () => measureScale(lab, accounts)]));
    const { alertAccounts, idMillions, largeBills, signUpAccounts = SIGN_UP_SIZES } = lab.options;
    await this.gather({ measure: 'alerts', accounts: alertAccounts }, () => measureAlerts(lab));
    for (const accounts of signUpAccounts) {
      await this.gather({ measure: 'sign-up', accounts }, () => measureSignUp(lab, accounts), ONCE);
    }
    await this.gather({ measure: 'steady' }, () => measureSteady(lab), ONCE);
    await this.gather({ measure: 'idle' }, () => measureIdle(lab), ONCE);
    await this.gather({ measure: 'ids', events: idMillions * 1e6 }, () => measureManyIds(idMillions), ONCE);
    for (const [name, bill] of Object.entries(LARGE_BILLS).filter(([one]) => largeBills.includes(one))) {
      await this.gather({ measure: 'large-bill', case: name }, () => measureLargeBill(lab.folder, bill), ONCE);
    }
    if (!file) return;
    await this.gather({ measure: 'bill', case: basename(file) }, () => measureBill(lab, file));
    await this.gather({ measure: 'case', case: basename(file) }, () => measureCase(lab, file), ONCE);
  }
}
