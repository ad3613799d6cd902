import { createHash } from 'node:crypto';
import { readdir, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { cached, progress } from './cache.ts';
import { isExecutable, requireTool, run } from './run.ts';

const INSTALL_JAVA = 'Kafka needs Java 17 or newer (Debian: apt-get install default-jre-headless).';
const INSTALL_MAVEN = 'Maven fetches the Java servers on first use (Debian: apt-get install maven).';
export const DEPENDENCY_PLUGIN = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1';

export const QUICK_JVM_FLAGS = ['-Xms128m', '-Xmx1g', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1'];

/** The `java` of JAVA_HOME or PATH, checked to be 17 or newer. */
export async function findJava(): Promise<string> {
  const home = process.env.JAVA_HOME && join(process.env.JAVA_HOME, 'bin', 'java');
  const java = home && isExecutable(home) ? home : requireTool('java', INSTALL_JAVA);
  const version = /version "((\d+)[^"]*)"/.exec(await run(java, ['-version']));
  if (version && Number(version[2]) < 17) throw new Error(`${java} is version ${version[1]}. ${INSTALL_JAVA}`);
  return java;
}

export function dependency(artifact: string, extraXml = ''): string {
  const match = /^([\w.-]+):([\w.-]+):([\w.-]+)$/.exec(artifact);
  if (!match) throw new Error(`"${artifact}" is not a Maven artifact of the form group:name:version`);
  const [, group, name, version] = match;
  return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>${extraXml}</dependency>`;
}

/** A cached directory that `build` fills from a Maven project with this `body`. `mvn` runs goals in it. */
export function mavenProject(
  { what, body }: { what: string; body: string },
  build: (dir: string, mvn: (...args: string[]) => Promise<string>) => Promise<unknown>,
): Promise<string> {
  const pom = `<project><modelVersion>4.0.0</modelVersion>
<groupId>meterline</groupId><artifactId>classpath</artifactId><version>0</version>
${body}</project>`;
  return cached('maven', createHash('sha256').update(pom).digest('hex').slice(0, 16), async (dir) => {
    const mvn = requireTool('mvn', INSTALL_MAVEN);
    progress(`fetching ${what} with Maven (first use only)`);
    await writeFile(join(dir, 'pom.xml'), pom);
    await build(dir, (...args) => run(mvn, ['--batch-mode', '--quiet', '--strict-checksums', ...args], dir));
    progress(`fetched ${what}`);
  });
}

/** A Java class path of these artifacts (`group:name:version`) and all they need, fetched once into the cache. */
export async function mavenClasspath(artifacts: readonly string[]): Promise<string> {
  const body = `<dependencies>${artifacts.map((artifact) => dependency(artifact)).join('')}</dependencies>`;
  const dir = await mavenProject({ what: artifacts.join(', '), body }, (partial, mvn) =>
    mvn(
      `${DEPENDENCY_PLUGIN}:copy-dependencies`,
      ...['-DincludeScope=runtime', '-Dmdep.prependGroupId=true', `-DoutputDirectory=${partial}`],
    ),
  );
  const jars = (await readdir(dir)).filter((file) => file.endsWith('.jar')).sort();
  return jars.map((jar) => join(dir, jar)).join(delimiter);
}
