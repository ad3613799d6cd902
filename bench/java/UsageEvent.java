import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.util.Utf8;

/** A reusable event. It reads only the fields that the job needs, with no tree, no reflection and no validation. */
final class UsageEvent {
  private static final JsonFactory JSON = new JsonFactory();
  private static final int CONFLUENT_HEADER_BYTES = 5;

  String id, source, account, resource;
  long time;
  private long quantity, end;
  private final Map<String, Long> instants = new HashMap<>();
  private final Utf8 text = new Utf8();
  private BinaryDecoder avro;

  /** Quantity-seconds for an interval, and the quantity for a count. */
  long units() {
    return end == 0 ? quantity : quantity * (end - time);
  }

  void read(byte[] value) {
    end = 0;
    try {
      if (value[0] == 0) readAvro(value);
      else readJson(value);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private void readJson(byte[] value) throws IOException {
    try (JsonParser json = JSON.createParser(value)) {
      for (JsonToken token; (token = json.nextToken()) != null; ) {
        if (token != JsonToken.VALUE_STRING) continue;
        switch (json.currentName()) {
          case "id" -> id = json.getText();
          case "source" -> source = json.getText();
          case "subject" -> account = json.getText();
          case "time" -> time = seconds(json.getText());
          case "resource" -> resource = json.getText();
          case "quantity" -> quantity = Long.parseLong(json.getText());
          case "end" -> end = seconds(json.getText());
          default -> {}
        }
      }
    }
  }

  /** In the order of schemas/usage-event.avsc, as generated code would. */
  private void readAvro(byte[] value) throws IOException {
    avro = DecoderFactory.get().binaryDecoder(value, CONFLUENT_HEADER_BYTES, value.length - CONFLUENT_HEADER_BYTES, avro);
    avro.skipString();
    id = string();
    source = string();
    avro.skipString();
    account = string();
    time = seconds(string());
    if (avro.readIndex() == 1) resource = string();
    if (avro.readIndex() == 1) avro.skipString();
    if (avro.readIndex() == 1) quantity = Long.parseLong(string());
    if (avro.readIndex() == 1) end = seconds(string());
  }

  private String string() throws IOException {
    return avro.readString(text).toString();
  }

  private long seconds(String instant) {
    return instants.computeIfAbsent(instant, one -> Instant.parse(one).getEpochSecond());
  }
}
