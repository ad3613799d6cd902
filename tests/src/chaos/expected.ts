// What the workers must publish: whatever `meterline bill` makes of the same arrivals.
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { OUTPUT_TOPICS, type OutputEvent } from '@meterline/contracts';
import { ServiceProcess } from '../support/index.ts';

/** The events of a run, in a file, each with its arrival as its `recordedtime`. */
export class Arrivals {
  count = 0;
  private readonly file: string;

  constructor(private readonly folder: string) {
    this.file = join(folder, 'events.jsonl');
  }

  add(events: readonly object[], recordedtime: string): void {
    appendFileSync(this.file, events.map((event) => `${JSON.stringify({ ...event, recordedtime })}\n`).join(''));
    this.count += events.length;
  }

  /** The bytes of each output, by its id. */
  async bill(config: object, until: string): Promise<Map<string, string>> {
    const configFile = join(this.folder, 'config.json');
    writeFileSync(configFile, JSON.stringify(config));
    const flags = ['--config', configFile, '--until', until, '--format', 'json'];
    const command = new ServiceProcess(['bill', ...flags, '--emit', Object.keys(OUTPUT_TOPICS).join(), this.file], {});
    const outputs = new Map<string, string>();
    for await (const line of createInterface(command.child.stdout))
      outputs.set((JSON.parse(line) as OutputEvent).id, line);
    if ((await command.exited) !== 0) throw new Error(`bill failed:\n${command.lines.slice(-10).join('\n')}`);
    return outputs;
  }
}
