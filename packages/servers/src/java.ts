import { createHash } from 'node:crypto';
import { readdir, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { cached, progress } from './cache.ts';
import { isExecutable, requireTool, run } from './run.ts';

const INSTALL_JAVA = 'Kafka needs Java 17 or newer (Debian: apt-get install default-jre-headless).';
const INSTALL_MAVEN = 'Maven fetches the Java servers on first use (Debian: apt-get install maven).';
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';

/** The `java` of JAVA_HOME or PATH, checked to be 17 or newer. */
export async function findJava(): Promise<string> {
  const home = process.env.JAVA_HOME && join(process.env.JAVA_HOME, 'bin', 'java');
  const java = home && isExecutable(home) ? home : requireTool('java', INSTALL_JAVA);
  const version = /version "((\d+)[^"]*)"/.exec(await run(java, ['-version']));
  if (version && Number(version[2]) < 17) throw new Error(`${java} is version ${version[1]}. ${INSTALL_JAVA}`);
  return java;
}

function dependency(artifact: string): string {
  const match = /^([\w.-]+):([\w.-]+):([\w.-]+)$/.exec(artifact);
  if (!match) throw new Error(`"${artifact}" is not a Maven artifact of the form group:name:version`);
  const [, group, name, version] = match;
  return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
}

/** A Java class path of these artifacts (`group:name:version`) and all they need, fetched once into the cache. */
export async function mavenClasspath(artifacts: readonly string[]): Promise<string> {
  const pom = `<project><modelVersion>4.0.0</modelVersion>
<groupId>meterline</groupId><artifactId>classpath</artifactId><version>0</version>
<dependencies>${artifacts.map(dependency).join('')}</dependencies></project>`;
  const name = createHash('sha256').update(pom).digest('hex').slice(0, 16);
  const dir = await cached('maven', name, async (partial) => {
    const mvn = requireTool('mvn', INSTALL_MAVEN);
    progress(`fetching ${artifacts.join(', ')} with Maven (first use only)`);
    await writeFile(join(partial, 'pom.xml'), pom);
    const flags = ['-DincludeScope=runtime', '-Dmdep.prependGroupId=true', `-DoutputDirectory=${partial}`];
    await run(mvn, ['--batch-mode', '--quiet', '--strict-checksums', COPY_JARS, ...flags], partial);
    progress('fetched');
  });
  const jars = (await readdir(dir)).filter((file) => file.endsWith('.jar')).sort();
  return jars.map((jar) => join(dir, jar)).join(delimiter);
}
