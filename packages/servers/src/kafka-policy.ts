import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { cached } from './cache.ts';
import { mavenClasspath } from './java.ts';
import type { KafkaInstall } from './kafka-jvm.ts';
import type { Settings } from './kafka-settings.ts';
import { run } from './run.ts';

// A Java runtime has no compiler of its own.
const COMPILER = 'org.eclipse.jdt:ecj:3.33.0';

const SOURCE = `import java.util.Map;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.server.policy.*;

public class MessageCap implements CreateTopicPolicy, AlterConfigPolicy {
  private long cap;

  public void configure(Map<String, ?> settings) { cap = Long.parseLong(settings.get("message.max.bytes").toString()); }
  public void validate(CreateTopicPolicy.RequestMetadata request) { check(request.configs()); }
  public void validate(AlterConfigPolicy.RequestMetadata request) { check(request.configs()); }
  public void close() {}

  private void check(Map<String, String> configs) {
    String asked = configs.get("max.message.bytes");
    if (asked != null && Long.parseLong(asked) > cap) {
      throw new PolicyViolationException("max.message.bytes of " + asked + " is over the limit of " + cap);
    }
  }
}`;

export const capSettings = (maxMessageBytes: number): Settings => ({
  'message.max.bytes': maxMessageBytes,
  'create.topic.policy.class.name': 'MessageCap',
  'alter.config.policy.class.name': 'MessageCap',
});

/** The same Kafka, with the class that `capSettings` names. */
export async function withMessageCap(kafka: KafkaInstall): Promise<KafkaInstall> {
  const compiler = await mavenClasspath([COMPILER]);
  const dir = await cached(
    'classes',
    createHash('sha256').update(SOURCE).digest('hex').slice(0, 16),
    async (partial) => {
      const file = join(partial, 'MessageCap.java');
      await writeFile(file, SOURCE);
      await run(kafka.java, ['-jar', compiler, '-11', '-proc:none', '-cp', kafka.classpath, file]);
    },
  );
  return { ...kafka, classpath: kafka.classpath + delimiter + dir };
}
