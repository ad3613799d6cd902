// What the workers must publish: whatever `meterline bill` makes of the same arrivals.
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { OUTPUT_TOPICS, type OutputEvent } from '@meterline/contracts';
import { ServiceProcess, meterline, type Environment } from '../support/index.ts';

export interface Billed {
  /** The bytes of each output, by its id. */
  outputs: Map<string, string>;
  /** As CSV. */
  journal: string;
}

/** Of the files that `input` names, or else of the deployment. */
export async function exportJournal(env: Environment, input: readonly string[] = []): Promise<string> {
  const { code, stdout, stderr } = await meterline(['export', 'journal', ...input], { env });
  if (code !== 0) throw new Error(`export journal failed:\n${stderr}`);
  return stdout;
}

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

  async bill(config: object, until: string): Promise<Billed> {
    const configFile = join(this.folder, 'config.json');
    writeFileSync(configFile, JSON.stringify(config));
    const input = ['--config', configFile, '--until', until, this.file];
    const [outputs, journal] = await Promise.all([this.outputs(input), exportJournal({}, input)]);
    return { outputs, journal };
  }

  private async outputs(input: string[]): Promise<Map<string, string>> {
    const flags = ['--format', 'json', '--emit', Object.keys(OUTPUT_TOPICS).join()];
    const command = new ServiceProcess(['bill', ...flags, ...input], {});
    const outputs = new Map<string, string>();
    for await (const line of createInterface(command.child.stdout))
      outputs.set((JSON.parse(line) as OutputEvent).id, line);
    if ((await command.exited) !== 0) throw new Error(`bill failed:\n${command.lines.slice(-10).join('\n')}`);
    return outputs;
  }
}
