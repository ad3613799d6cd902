// Loaded into a Meterline process with --import. When it exits, its peak memory or a CPU profile goes to a file.
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector';
import { peakRssBytes } from './processes.ts';

const { BENCH_PROFILE_FILE: profileFile, BENCH_RSS_FILE: rssFile } = process.env;

// Not getrusage's peak, which starts at the size of the parent at the fork.
if (rssFile) process.on('exit', () => writeFileSync(rssFile, String(peakRssBytes(process.pid))));

if (profileFile) {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.start');
  process.on('exit', () =>
    session.post('Profiler.stop', (_error, { profile }) => writeFileSync(profileFile, JSON.stringify(profile))),
  );
}
