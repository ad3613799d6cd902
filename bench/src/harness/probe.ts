// Loaded into a Meterline process with --import. When it exits, its peak memory or a CPU profile goes to a file.
import { writeFileSync } from 'node:fs';
import { Session } from 'node:inspector';

const { BENCH_PROFILE_FILE: profileFile, BENCH_RSS_FILE: rssFile } = process.env;

if (rssFile) process.on('exit', () => writeFileSync(rssFile, String(process.resourceUsage().maxRSS * 1024)));

if (profileFile) {
  const session = new Session();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.start');
  process.on('exit', () =>
    session.post('Profiler.stop', (_error, { profile }) => writeFileSync(profileFile, JSON.stringify(profile))),
  );
}
