package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Pattern;
import org.rtstream.settings.InputException;

/** Takes a message out of what a Schema Registry serializer or Kafka Connect puts around it. */
final class MessageFraming {
  /** A zero byte and the schema's id. */
  private static final int REGISTRY_HEADER_BYTES = 5;

  /** Connect counts days from 1970. A larger number is no such count, and is left to be refused. */
  private static final int MAX_DAY_NUMBER = 200_000;

  private static final Pattern ENVELOPE = Pattern.compile("\\s*\\{\\s*\"(schema|payload)\"");

  private static final String REMEDY =
      "; send JSON, as with Connect's JsonConverter or a JSON Schema serializer";

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private MessageFraming() {}

  /**
   * The plain message: the record itself, unless it is framed.
   *
   * @throws InputException for a binary format
   */
  static byte[] unwrap(byte[] record) throws IOException {
    String head = new String(record, 0, Math.min(record.length, 32), ISO_8859_1);
    if (head.startsWith("{\"region\"")) {
      return record;
    }
    if (head.startsWith("Obj\1") || head.startsWith("\303\1")) {
      throw new InputException("the record is Avro" + REMEDY);
    }
    boolean registered =
        head.length() > REGISTRY_HEADER_BYTES && head.charAt(0) == 0 && head.charAt(1) != '{';
    if (registered && head.charAt(REGISTRY_HEADER_BYTES) != '{') {
      throw new InputException(
          "the record is Avro or Protobuf, from a Schema Registry serializer" + REMEDY);
    }
    int start = registered ? REGISTRY_HEADER_BYTES : 0;
    boolean enveloped = ENVELOPE.matcher(head.substring(start)).lookingAt();
    if (!registered && !enveloped) {
      return record;
    }
    JsonNode message = JSON.readTree(record, start, record.length - start);
    if (!((enveloped ? message.path("payload") : message) instanceof ObjectNode fields)) {
      throw new InputException("the record's payload must be one JSON object");
    }
    for (String field : List.of("date", "reported_on")) {
      JsonNode day = fields.path(field);
      if (day.isInt() && Math.abs(day.asLong()) <= MAX_DAY_NUMBER) {
        fields.put(field, LocalDate.ofEpochDay(day.asLong()).toString());
      }
    }
    return JSON.writeValueAsBytes(fields);
  }
}
