package org.rtstream.feed.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.rtstream.feed.FeedOptions;
import org.rtstream.settings.InputException;

/** Tells a file's form from its content, never from its name. */
public final class Tables {
  private static final int HEAD_CHARS = 1 << 17;
  private static final int HEAD_LINES = 200;
  private static final Pattern WEB_PAGE =
      Pattern.compile("(?i)<(!|\\?xml|html|head|body|meta|script|title|div|h1)");

  /** The first bytes of forms that would otherwise be blamed on their encoding. */
  private static final Map<String, List<Integer>> OTHER_FORMS =
      Map.of(
          "a PDF", List.of(0x25, 0x50, 0x44, 0x46, 0x2D),
          "an Arrow or Feather file", List.of(0x41, 0x52, 0x52, 0x4F, 0x57, 0x31),
          "compressed with xz", List.of(0xFD, 0x37, 0x7A, 0x58, 0x5A),
          "compressed with zstd", List.of(0x28, 0xB5, 0x2F, 0xFD),
          "a 7z archive", List.of(0x37, 0x7A, 0xBC, 0xAF),
          "an empty zip archive", List.of(0x50, 0x4B, 5, 6));

  private Tables() {}

  /**
   * The file's table, or one for each sheet of a workbook or member of an archive. Leaves the
   * stream open.
   */
  public static List<Table> read(InputStream in, FeedOptions options) throws IOException {
    Budget budget = new Budget(options.maxBytes());
    return read(Bytes.read(in, options.maxBytes(), budget), options, budget, false);
  }

  static List<Table> read(Bytes given, FeedOptions options, Budget budget, boolean inArchive)
      throws IOException {
    Bytes bytes = given;
    String packing = "";
    if (bytes.startsWith(0x1F, 0x8B)) {
      try (InputStream unpacked = new GZIPInputStream(bytes.open(), 1 << 16)) {
        bytes = Bytes.read(unpacked, options.maxBytes(), budget);
      } catch (IOException e) {
        throw new InputException("the gzip data are cut short or damaged", e);
      }
      packing = ", gzipped";
      budget.unpack(inArchive ? Math.max(0, bytes.size() - given.size()) : 0);
    }
    if (bytes.size() == 0) {
      throw new InputException("it is empty");
    }
    if (bytes.startsWith('P', 'K', 3, 4)) {
      return inArchive
          ? Workbooks.read(bytes, options, budget)
          : ZipMembers.read(bytes, options, budget);
    }
    if (bytes.startsWith('P', 'A', 'R', '1', 0x15)) {
      return List.of(ParquetTables.read(bytes, packing, options.maxBytes(), budget));
    }
    for (Map.Entry<String, List<Integer>> form : OTHER_FORMS.entrySet()) {
      if (bytes.startsWith(form.getValue().stream().mapToInt(mark -> mark).toArray())) {
        throw new InputException(
            "it is " + form.getKey() + ", which is not read; save it as CSV or Parquet");
      }
    }
    if (bytes.startsWith(0xD0, 0xCF, 0x11, 0xE0)) {
      throw new InputException("it is an old or encrypted Excel file; save it as xlsx or CSV");
    }
    Table table = text(bytes, options, packing, budget);
    budget.refund(bytes.size());
    return List.of(table);
  }

  private static Table text(Bytes bytes, FeedOptions options, String packing, Budget budget)
      throws IOException {
    byte[] start = bytes.pieces().get(0);
    if (options.text("encoding").isEmpty() && isBinary(start)) {
      throw new InputException("it is not CSV, TSV, xlsx, JSON, JSON Lines, Parquet or zip");
    }
    Charset charset = Encodings.detect(bytes, options.text("encoding"));
    String name = charset.name().equals("windows-31j") ? "Shift-JIS" : charset.name();
    String detail = (charset.equals(StandardCharsets.UTF_8) ? "" : ", " + name) + packing;
    List<String> head = head(bytes, charset);
    if (head.isEmpty()) {
      throw new InputException("it is empty");
    }
    String first = head.get(0);
    if (WEB_PAGE.matcher(first).lookingAt()) {
      throw new InputException("it is a web page or XML, not a table; did the download fail?");
    }
    try (BufferedReader reader = open(bytes, charset)) {
      return isJson(first)
          ? JsonTables.read(reader, head, detail, budget)
          : CsvTables.read(reader, head, detail, budget);
    }
  }

  private static boolean isJson(String line) {
    String rest = line.substring(1).stripLeading();
    return line.startsWith("{")
        || (line.startsWith("[")
            && (rest.isEmpty() || "{[]\"".indexOf(rest.charAt(0)) >= 0 || line.contains("{")));
  }

  /**
   * Control bytes other than those of text; in UTF-16, whose halves may be any byte, it has NULs.
   */
  private static boolean isBinary(byte[] start) {
    int sampled = Math.min(start.length, 2000);
    int controls = 0;
    int zeros = 0;
    for (int i = 0; i < sampled; i++) {
      zeros += start[i] == 0 ? 1 : 0;
      controls += start[i] > 0 && start[i] < 0x1A && !Character.isWhitespace(start[i]) ? 1 : 0;
    }
    return controls > sampled / 50 && zeros < sampled / 8;
  }

  /** The first lines, trimmed, without blank ones, code fences and {@code //} comments. */
  private static List<String> head(Bytes bytes, Charset charset) throws IOException {
    char[] chars = new char[(int) Math.min(HEAD_CHARS, bytes.size())];
    int length;
    try (BufferedReader reader = open(bytes, charset)) {
      length = 0;
      for (int n = 0;
          n >= 0 && length < chars.length;
          n = reader.read(chars, length, chars.length - length)) {
        length += n;
      }
    }
    List<String> lines = new ArrayList<>();
    int from = 0;
    for (int i = 0; i <= length && lines.size() < HEAD_LINES; i++) {
      if (i == length || chars[i] == '\n' || chars[i] == '\r') {
        String line =
            new String(chars, from, i - from).replace('\t', '\0').strip().replace('\0', '\t');
        if (!line.isBlank() && !line.startsWith("```") && !line.startsWith("//")) {
          lines.add(line);
        }
        from = i + 1;
      }
    }
    return lines;
  }

  private static BufferedReader open(Bytes bytes, Charset charset) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes.open(), charset));
    reader.mark(1);
    if (reader.read() != 0xFEFF) {
      reader.reset();
    }
    return reader;
  }
}
