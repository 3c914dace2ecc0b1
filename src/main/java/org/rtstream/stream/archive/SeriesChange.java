package org.rtstream.stream.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.StoredFormat;

/**
 * What one write did to one series.
 *
 * @param before the counts that it replaced or withdrew
 * @param after its new and changed counts, and its withdrawals
 */
public record SeriesChange(String writeId, List<Observation> before, List<Observation> after) {
  /** Keeps a record far below Kafka's limit on size. */
  private static final int COUNTS_A_RECORD = 10_000;

  /** Each value is the write's id, and then a line for each message: - before, and + after. */
  List<byte[]> encode() {
    List<byte[]> values = new ArrayList<>();
    for (int from = 0; from < Math.max(before.size(), after.size()); from += COUNTS_A_RECORD) {
      StringBuilder text = new StringBuilder(writeId);
      Messages.write(slice(before, from), (series, line) -> text.append("\n-").append(line));
      Messages.write(slice(after, from), (series, line) -> text.append("\n+").append(line));
      values.add(Compression.pack(StoredFormat.WRITES, text.toString().getBytes(UTF_8)));
    }
    return values;
  }

  static SeriesChange decode(byte[] value) {
    List<String> lines =
        List.of(new String(Compression.unpack(StoredFormat.WRITES, value), UTF_8).split("\n"));
    SeriesChange change = new SeriesChange(lines.get(0), new ArrayList<>(), new ArrayList<>());
    for (String line : lines.subList(1, lines.size())) {
      try (JsonParser json = Json.MAPPER.createParser(line.substring(1))) {
        json.nextToken();
        (line.startsWith("-") ? change.before : change.after).addAll(Messages.readStored(json));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return change;
  }

  private static List<Observation> slice(List<Observation> all, int from) {
    return all.subList(Math.min(from, all.size()), Math.min(from + COUNTS_A_RECORD, all.size()));
  }
}
