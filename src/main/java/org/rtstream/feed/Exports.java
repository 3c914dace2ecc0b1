package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/**
 * Reads back what {@code GET /api/v1/observations} wrote, as JSON or CSV. Those counts have been
 * interpreted once, so nothing is guessed again. An export is known by its exact spelling, and any
 * other file is left to the reader of agencies' layouts.
 */
public final class Exports {
  /** The columns of the CSV form that come before the signals. */
  private static final List<String> KEY_COLUMNS =
      List.of("region", "disease", "date", "age", "days", "reported_on");

  /** Those that come after them, where there is wastewater. */
  private static final List<String> SAMPLE_COLUMNS = List.of("site", "lab", "target");

  /** The fact with which the report of an export begins. */
  public static final String HOW = "an export of rtstream, read exactly";

  private static final String JSON_START = "[{\"region\":\"";
  private static final String CSV_START = String.join(",", KEY_COLUMNS) + ",";
  private static final int HEAD_BYTES = 4096;
  private static final byte[] BYTE_ORDER_MARK = "\uFEFF".getBytes(UTF_8);

  private final Messages messages;
  private final List<Observation> observations = new ArrayList<>();
  private long rows;

  private Exports(FeedOptions options) {
    messages = new Messages(options.extraSignals());
  }

  /** Reads a feed that is no export. */
  interface OtherReader {
    ReadReport read(InputStream in) throws IOException;
  }

  /** Reads an export, gzipped or not, and hands anything else on untouched. */
  static ReadReport read(
      InputStream in, FeedOptions options, Consumer<Observation> sink, OtherReader other)
      throws IOException {
    byte[] head = in.readNBytes(HEAD_BYTES);
    // Closes neither part, as SequenceInputStream would.
    PushbackInputStream whole = new PushbackInputStream(in, HEAD_BYTES);
    whole.unread(head);
    if (!beginsLikeOne(head)) {
      return other.read(whole);
    }
    byte[] bytes = whole.readNBytes((int) Math.min(options.maxBytes(), Integer.MAX_VALUE - 16));
    int next = whole.read();
    Exports export = new Exports(options);
    if (next < 0 && export.parse(bytes) && export.suits(options.withoutSettings())) {
      return export.emit(options.withoutSettings(), sink);
    }
    if (next >= 0) {
      throw new InputException("it is larger than " + bytes.length + " bytes; split it");
    }
    return other.read(new ByteArrayInputStream(bytes));
  }

  /** The header of the CSV form, for these fields in order. */
  public static List<String> columns(Collection<String> fields) {
    boolean sampled = fields.stream().anyMatch(field -> Signal.ofField(field) == Signal.WASTEWATER);
    return Stream.of(KEY_COLUMNS, fields, sampled ? SAMPLE_COLUMNS : List.<String>of())
        .flatMap(Collection::stream)
        .toList();
  }

  /** The rows of the CSV form: the counts of one date, age or sample, and release side by side. */
  public static Collection<List<String>> rows(
      List<Observation> observations, List<String> columns) {
    Map<List<String>, List<String>> rows = new LinkedHashMap<>();
    for (Observation one : observations) {
      Sample sample = Sample.of(one);
      List<String> key =
          new ArrayList<>(
              List.of(
                  one.series().region(),
                  one.series().disease(),
                  one.date().toString(),
                  sample == null ? one.age() : Observation.ALL_AGES,
                  one.days() == 0 ? "" : String.valueOf(one.days()),
                  Objects.toString(one.reportedOn(), "")));
      List<String> last =
          sample == null ? List.of() : List.of(sample.site(), sample.lab(), sample.target());
      key.addAll(Collections.nCopies(columns.size() - key.size() - last.size(), ""));
      key.addAll(last);
      if (!columns.contains(one.signal())) {
        throw new IllegalStateException(one.signal() + " arrived after the header was written");
      }
      rows.computeIfAbsent(key, blank -> new ArrayList<>(blank))
          .set(columns.indexOf(one.signal()), Messages.number(one.value()));
    }
    return rows.values();
  }

  /** Whether a name needs a leading {@code '} in CSV, to stay text in a spreadsheet. */
  public static boolean needsApostrophe(String cell) {
    int start = 0;
    // One that looks marked already is marked again, so that the mark can be taken off.
    while (start < cell.length() && cell.charAt(start) == '\'') {
      start++;
    }
    char first = start == cell.length() ? ' ' : cell.charAt(start);
    if (first != '-') {
      return first == '=' || first == '+' || first == '@';
    }
    for (int i = start + 1; i < cell.length(); i++) {
      if ("0123456789.E-".indexOf(cell.charAt(i)) < 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean beginsLikeOne(byte[] head) {
    try (InputStream text = unpacked(head)) {
      String start = new String(text.readNBytes(CSV_START.length()), ISO_8859_1);
      return start.startsWith(JSON_START) || start.equals(CSV_START);
    } catch (IOException e) {
      return false;
    }
  }

  private static InputStream unpacked(byte[] bytes) throws IOException {
    InputStream in = new ByteArrayInputStream(bytes);
    boolean packed = bytes.length > 1 && bytes[0] == 0x1F && bytes[1] == (byte) 0x8B;
    PushbackInputStream text =
        new PushbackInputStream(packed ? new GZIPInputStream(in) : in, BYTE_ORDER_MARK.length);
    byte[] start = text.readNBytes(BYTE_ORDER_MARK.length);
    if (!Arrays.equals(start, BYTE_ORDER_MARK)) {
      text.unread(start);
    }
    return text;
  }

  /** Whether all of it is an export. */
  private boolean parse(byte[] bytes) {
    try (BufferedReader text =
        new BufferedReader(new InputStreamReader(unpacked(bytes), UTF_8.newDecoder()))) {
      text.mark(1);
      if (text.read() == '[') {
        return parseJson(text);
      }
      text.reset();
      return parseCsv(text);
    } catch (IOException | UncheckedIOException | CsvParseException | InputException e) {
      return false;
    }
  }

  private boolean parseJson(BufferedReader text) throws IOException {
    for (String line = text.readLine(); line != null && !line.isEmpty(); line = text.readLine()) {
      String message = line.substring(0, line.length() - 1);
      StringBuilder respelled = new StringBuilder();
      Messages.write(add(message), (series, again) -> respelled.append(again));
      if (!message.contentEquals(respelled)) {
        return false;
      }
      if (!line.endsWith(",")) {
        return line.endsWith("]") && text.lines().allMatch(String::isBlank);
      }
    }
    return false;
  }

  private boolean parseCsv(BufferedReader text) {
    List<String> header = List.of();
    for (CsvRecord row : CsvReader.builder().ofCsvRecord(text)) {
      if (header.isEmpty()) {
        header = row.getFields();
        continue;
      }
      ObjectNode message = JsonNodeFactory.instance.objectNode();
      for (int i = 0; i < header.size(); i++) {
        String cell = row.getField(i);
        if (cell.isEmpty()) {
          continue;
        }
        if (isSignal(header.get(i)) || header.get(i).equals("days")) {
          message.putRawValue(header.get(i), new RawValue(cell));
        } else {
          boolean marked = cell.startsWith("'") && needsApostrophe(cell.substring(1));
          message.put(header.get(i), marked ? cell.substring(1) : cell);
        }
      }
      // Release 0.1.0 wrote a row without a count for a running total.
      if (header.stream().filter(Exports::isSignal).anyMatch(message::has)) {
        add(message.toString());
      }
    }
    return rows > 0;
  }

  private static boolean isSignal(String column) {
    return !KEY_COLUMNS.contains(column) && !SAMPLE_COLUMNS.contains(column);
  }

  private List<Observation> add(String message) {
    List<Observation> row = messages.parseRestored(message.getBytes(UTF_8));
    rows++;
    observations.addAll(row);
    return row;
  }

  /** Flags that would read it otherwise, or rename it, are left to the other reader. */
  private boolean suits(FeedOptions options) {
    String disease = options.text("disease");
    return options.columns().isEmpty()
        && options.date("reported-on") == null
        && (disease.isEmpty()
            || observations.stream().anyMatch(one -> one.series().disease().equals(disease)))
        && options.regions().stream()
            .allMatch(
                name -> observations.stream().anyMatch(o -> o.series().region().equals(name)));
  }

  private ReadReport emit(FeedOptions options, Consumer<Observation> sink) {
    LocalDate from = requireNonNullElse(options.date("from"), LocalDate.MIN);
    LocalDate to = requireNonNullElse(options.date("to"), LocalDate.MAX);
    String disease = options.text("disease");
    observations.removeIf(
        one ->
            one.date().isBefore(from)
                || one.date().isAfter(to)
                || !(disease.isEmpty() || disease.equals(one.series().disease()))
                || !(options.regions().isEmpty()
                    || options.regions().contains(one.series().region())));
    observations.forEach(sink);
    return new ReadReport(List.of(HOW), List.of(), rows, observations.size(), 0, List.of());
  }
}
