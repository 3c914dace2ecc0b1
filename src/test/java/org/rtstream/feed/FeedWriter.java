package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** Writes a table of texts, dates and integers in a form that is drawn at random. */
final class FeedWriter {
  private final Random random;
  private final DateTimeFormatter dates;
  private final String numbers;

  FeedWriter(Random random) {
    this.random = random;
    String pattern =
        pick(
            "yyyy-MM-dd",
            "yyyy/M/d",
            "dd.MM.yyyy",
            "d/M/yyyy",
            "M/d/yy",
            "dd-MM-yyyy",
            "d-MMM-yy",
            "MMMM d, yyyy",
            "yyyyMMdd",
            "yyyy-MM-dd'T17:00:00'");
    this.dates = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
    this.numbers = pick("plain", "plain", "1.0", "1,0", "1,000", "1.000", "1 000");
  }

  /** The first row is the header. */
  byte[] write(List<List<Object>> table) throws IOException {
    List<List<Object>> rows = new ArrayList<>(table);
    switch (random.nextInt(3)) {
      case 0 -> Collections.reverse(rows.subList(1, rows.size()));
      case 1 -> Collections.shuffle(rows.subList(1, rows.size()), random);
      default -> {}
    }
    byte[] bytes =
        switch (random.nextInt(8)) {
          case 0 -> workbook(decorated(rows));
          case 1, 2 -> json(rows);
          default -> separated(decorated(rows));
        };
    return random.nextInt(5) == 0 ? gzip(bytes) : bytes;
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private List<List<Object>> decorated(List<List<Object>> rows) {
    if (random.nextInt(3) == 0) {
      rows.add(1 + random.nextInt(rows.size()), List.of());
    }
    if (random.nextInt(3) == 0) {
      rows.addAll(0, List.of(List.of("Surveillance report, provisional"), List.of()));
    }
    if (random.nextInt(3) == 0) {
      rows.addAll(List.of(List.of(), List.of("Source: the laboratories; as of 1 May 2024")));
    }
    return rows;
  }

  private byte[] separated(List<List<Object>> rows) {
    String separator = pick(",", ";", "\t", "|");
    // Beside commas, points that group thousands could as well be decimal: nobody writes that.
    separator = numbers.equals("1.000") ? ";" : separator;
    separator = numbers.equals("1,000") && separator.equals(";") ? "," : separator;
    String newline = pick("\n", "\r\n", "\r");
    boolean quoteAll = random.nextInt(4) == 0;
    StringBuilder text = new StringBuilder();
    for (List<Object> row : rows) {
      List<String> cells = new ArrayList<>();
      for (Object cell : row) {
        String spelled = spell(cell);
        cells.add(quoteAll || spelled.contains(separator) ? '"' + spelled + '"' : spelled);
      }
      text.append(String.join(separator, cells)).append(newline);
    }
    String encoding = pick("UTF-8", "UTF-8", "UTF-16", "UTF-16LE", "windows-1252");
    boolean marked = encoding.equals("UTF-8") && random.nextBoolean();
    return ((marked ? String.valueOf((char) 0xFEFF) : "") + text)
        .getBytes(Charset.forName(encoding));
  }

  private String spell(Object cell) {
    if (cell instanceof Integer number) {
      return switch (numbers) {
        case "plain" -> number.toString();
        case "1.0", "1,0" -> number + numbers.substring(1);
        default -> String.format(Locale.ROOT, "%,d", number).replace(',', numbers.charAt(1));
      };
    }
    return cell instanceof LocalDate date ? dates.format(date) : cell.toString();
  }

  private byte[] json(List<List<Object>> rows) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    List<String> records = new ArrayList<>();
    for (List<Object> row : rows.subList(1, rows.size())) {
      Map<String, Object> record = new LinkedHashMap<>();
      for (int i = 0; i < row.size(); i++) {
        Object cell = row.get(i);
        record.put(spell(rows.get(0).get(i)), cell instanceof Integer ? cell : spell(cell));
      }
      records.add(mapper.writeValueAsString(record));
    }
    String array = "[" + String.join(",\n", records) + "]";
    return pick(array, "{\"version\": 2, \"data\": " + array + "}", String.join("\n", records))
        .getBytes(UTF_8);
  }

  private byte[] workbook(List<List<Object>> rows) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("Sheet1");
      for (int row = 0; row < rows.size(); row++) {
        for (int column = 0; column < rows.get(row).size(); column++) {
          Object cell = rows.get(row).get(column);
          if (cell instanceof LocalDate date) {
            sheet.value(row, column, date);
            sheet.style(row, column).format("dd/mm/yyyy").set();
          } else if (cell instanceof Integer number) {
            sheet.value(row, column, number);
          } else {
            sheet.value(row, column, cell.toString());
          }
        }
      }
    }
    return out.toByteArray();
  }
}
