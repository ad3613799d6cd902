import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.LongAdder;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.apache.kafka.streams.state.WindowStore;

/**
 * The peer: sums per account, resource and local hour, exactly once. Input is keyed by account, so nothing is
 * repartitioned, and the sums' changelog serves as the output topic, so nothing is written twice.
 * Arguments: the job file, the number of threads, and "true" to drop repeated ids.
 */
public final class HourlySums implements Processor<byte[], byte[], Void, Void> {
  private static final byte[] SEEN = {1};
  private static final LongAdder EVENTS = new LongAdder();

  private final JsonNode job;
  private final boolean deduplicate;
  private final UsageEvent event = new UsageEvent();
  private final Map<String, Long> offsetSeconds = new HashMap<>();
  private ProcessorContext<Void, Void> context;
  private WindowStore<String, byte[]> ids;
  private KeyValueStore<String, Long> sums;

  HourlySums(JsonNode job, boolean deduplicate) {
    this.job = job;
    this.deduplicate = deduplicate;
    job.get("offsetSeconds").properties().forEach(one -> offsetSeconds.put(one.getKey(), one.getValue().asLong()));
  }

  @Override
  public void init(ProcessorContext<Void, Void> context) {
    this.context = context;
    sums = context.getStateStore("sums");
    if (deduplicate) ids = context.getStateStore("ids");
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (record.key() == null) {
      // One of Meterline's control records. The last ends the partition, so do not wait for the commit interval.
      var at = context.recordMetadata().orElseThrow();
      if (at.offset() + 1 == job.get("ends").get(at.partition()).asLong()) context.commit();
      return;
    }
    event.read(record.value());
    EVENTS.increment();
    if (deduplicate) {
      String id = event.account + '|' + event.source + '|' + event.id;
      if (ids.fetch(id, event.time * 1000) != null) return;
      ids.put(id, SEEN, event.time * 1000);
    }
    long hour = event.time - Math.floorMod(event.time + offsetSeconds.get(event.account), 3600);
    String key = event.account + '|' + event.resource + '|' + hour;
    Long sum = sums.get(key);
    sums.put(key, (sum == null ? 0 : sum) + event.units());
  }

  private static Topology topology(JsonNode job, boolean deduplicate) {
    var bytes = new ByteArrayDeserializer();
    var sums = Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore("sums"), Serdes.String(), Serdes.Long());
    var topology = new Topology()
        .addSource("usage", bytes, bytes, job.get("topic").asText())
        .addProcessor("sum", () -> new HourlySums(job, deduplicate), "usage")
        .addStateStore(sums.withCachingEnabled(), "sum");
    if (!deduplicate) return topology;
    // Each id is written once, so a record cache could only add work. RocksDB's own caches serve the reads.
    var ids = Stores.persistentWindowStore("ids", Duration.ofDays(90), Duration.ofSeconds(1), false);
    return topology.addStateStore(Stores.windowStoreBuilder(ids, Serdes.String(), Serdes.ByteArray()), "sum");
  }

  private static Properties settings(JsonNode job, String threads) {
    var settings = new Properties();
    settings.put("application.id", job.get("name").asText());
    settings.put("bootstrap.servers", job.get("brokers").asText());
    settings.put("state.dir", job.get("folder").asText() + "/state");
    settings.put("processing.guarantee", "exactly_once_v2");
    settings.put("num.stream.threads", threads);
    settings.put("commit.interval.ms", 10_000);
    settings.put("statestore.cache.max.bytes", 256 << 20);
    settings.put("buffered.records.per.partition", 20_000);
    settings.put("max.task.idle.ms", -1);
    settings.put("rocksdb.config.setter", TunedRocksDb.class);
    settings.put("consumer.max.poll.records", 10_000);
    settings.put("consumer.receive.buffer.bytes", 1 << 20);
    settings.put("producer.transaction.timeout.ms", 120_000);
    settings.put("producer.batch.size", 512 << 10);
    settings.put("producer.linger.ms", 100);
    settings.put("producer.compression.type", "lz4");
    return settings;
  }

  public static void main(String[] args) throws Exception {
    JsonNode job = new ObjectMapper().readTree(new File(args[0]));
    var streams = new KafkaStreams(topology(job, Boolean.parseBoolean(args[2])), settings(job, args[1]));
    streams.setUncaughtExceptionHandler(error -> {
      error.printStackTrace();
      Runtime.getRuntime().halt(1);
      return null;
    });
    streams.start();
    // Printing fails once the harness is gone.
    while (!System.out.checkError()) {
      System.out.println("{\"atMs\":" + System.currentTimeMillis() + ",\"events\":" + EVENTS.sum() + "}");
      Thread.sleep(50);
    }
    Runtime.getRuntime().halt(0);
  }
}
