import type { Role } from '@meterline/store';
import { ServiceProcess, type Environment } from '../support/index.ts';
import type { RedisProxy } from './redis-proxy.ts';

/** One line of a worker's log. */
export interface Line {
  worker: Member;
  timeMs: number;
  level: string;
  msg: string;
  partition?: number;
  partitions?: number[];
  epoch?: string;
  offset?: number;
  outputs?: number;
  reason?: string;
}

export interface Member {
  role: Role;
  process: ServiceProcess;
  /** Its successor takes this name, and with it the partitions. */
  name: string | undefined;
  startedMs: number;
  /** Its last assignment; undefined before the first. */
  partitions: number[] | undefined;
  /** How many checkpoints it has begun and not ended. */
  checkpoints: number;
  /** Whether the run has told it to end. */
  doomed: boolean;
}

export const complains = (pattern: RegExp) => (line: Line) => pattern.test(line.reason ?? '');

export const ROLES = ['windowing', 'month-close'] as const;
const WORKERS_PER_ROLE = 4;
/** The other workers have no name. */
const NAMES = ['first', 'second'];

/** The worker processes, and a supervisor that replaces those that end. */
export class Fleet {
  readonly lines: Line[] = [];
  /** Processes that ended by themselves after they had joined. */
  readonly crashes: string[] = [];
  private readonly members = new Set<Member>();
  private readonly starting: Role[] = [];
  private readonly watchers = new Set<(line: Line) => void>();
  private closed = false;

  constructor(
    private readonly env: Environment,
    private readonly proxy: RedisProxy<Member>,
    private readonly record: (text: string) => void,
  ) {
    process.on('exit', () => this.close());
  }

  living(role: Role): Member[] {
    return [...this.members].filter((member) => member.role === role && !member.doomed);
  }

  owners(role: Role): Member[] {
    return this.living(role).filter(({ partitions }) => partitions?.length);
  }

  fill(): void {
    for (const role of this.closed ? [] : ROLES) {
      const count = this.living(role).length + this.starting.filter((one) => one === role).length;
      for (let missing = WORKERS_PER_ROLE - count; missing > 0; missing--) void this.add(role);
    }
  }

  async add(role: Role): Promise<Member> {
    this.starting.push(role);
    const { url, server } = await this.proxy.listen(() => member);
    this.starting.splice(this.starting.indexOf(role), 1);
    const taken = [...this.members].flatMap((other) => (other.role === role ? other.name : []));
    const name = NAMES.find((one) => !taken.includes(one));
    const env = { ...this.env, METERLINE_REDIS_URL: url, METERLINE_WORKER_NAME: name };
    const started = new ServiceProcess(['worker', role], env, (text) => this.read(member, text));
    const member: Member = {
      role,
      process: started,
      name,
      startedMs: Date.now(),
      partitions: undefined,
      checkpoints: 0,
      doomed: false,
    };
    this.members.add(member);
    void started.exited.then((code) => {
      server.close();
      this.members.delete(member);
      // A worker that cannot reach its servers at the start says so and ends, and is started again.
      const { pid, signalCode } = started.child;
      const crash = `${role} worker ${pid} ended by itself, with ${signalCode ?? `code ${code}`}`;
      if (!member.doomed && member.partitions) {
        this.crashes.push(crash);
        this.record(crash);
      }
      this.fill();
    });
    return member;
  }

  end(member: Member, signal: NodeJS.Signals = 'SIGKILL'): Promise<number | null> {
    member.doomed = true;
    const exited = member.process.stop(signal);
    member.process.child.kill('SIGCONT'); // Another fault may have stopped it.
    return exited;
  }

  /** The next line that matches, or undefined if none comes in time. */
  next(matches: (line: Line) => unknown, withinMs: number): Promise<Line | undefined> {
    return new Promise((resolve) => {
      const finish = (line?: Line) => {
        clearTimeout(timer);
        this.watchers.delete(watcher);
        resolve(line);
      };
      const watcher = (line: Line) => void (matches(line) && finish(line));
      const timer = setTimeout(finish, withinMs);
      this.watchers.add(watcher);
    });
  }

  close(): void {
    this.closed = true;
    for (const member of this.members) void this.end(member);
  }

  private read(worker: Member, text: string): void {
    this.record(text);
    if (!text.startsWith('{') || !text.endsWith('}')) return;
    const { time, ...fields } = JSON.parse(text) as Omit<Line, 'worker' | 'timeMs'> & { time: string };
    const line = { ...fields, worker, timeMs: Date.parse(time) };
    if (line.msg === 'assigned') worker.partitions = line.partitions;
    if (line.msg === 'checkpoint begun') worker.checkpoints++;
    if (line.msg === 'checkpoint written' || line.msg === 'checkpoint abandoned') worker.checkpoints--;
    this.lines.push(line);
    for (const watcher of this.watchers) watcher(line);
  }
}
