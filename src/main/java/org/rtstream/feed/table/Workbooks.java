package org.rtstream.feed.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.rtstream.feed.FeedOptions;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;

/** Reads the sheets of an xlsx workbook, with date cells as ISO dates. */
final class Workbooks {
  private static final int LAST_SERIAL = 2_958_465;
  private static final MathContext SHOWN_DIGITS = new MathContext(15);

  private final Map<String, Boolean> dateFormats = new HashMap<>();

  private Workbooks() {}

  static List<Table> read(Bytes bytes, FeedOptions options, Budget budget) {
    budget.spend(2 * bytes.size());
    try {
      checkArchive(bytes, budget);
      try (ReadableWorkbook book =
          new ReadableWorkbook(bytes.open(), new ReadingOptions(true, true))) {
        return new Workbooks().sheets(book, options.text("sheet"), budget);
      }
    } catch (InputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new InputException("it is damaged, or not an xlsx workbook", e);
    }
  }

  /** Unpacks every part once, as the sizes that an archive states need not be true. */
  private static void checkArchive(Bytes bytes, Budget budget) throws IOException {
    byte[] buffer = new byte[1 << 16];

    try (ZipFile zip = ZipFile.builder().setByteArray(bytes.open().readAllBytes()).get()) {
      if (zip.getEntry("[Content_Types].xml") == null) {
        throw new InputException("it is a zip archive within another; unpack it first");
      }
      for (Enumeration<ZipArchiveEntry> parts = zip.getEntries(); parts.hasMoreElements(); ) {
        ZipArchiveEntry part = parts.nextElement();
        try (var in = zip.getInputStream(part)) {
          for (int n = in.read(buffer); n > 0; n = in.read(buffer)) {

            budget.spend(part.getName().contains("worksheets/") ? 0 : n);
            budget.unpack(n);
          }
        }
      }
    }
  }

  private List<Table> sheets(ReadableWorkbook book, String wanted, Budget budget)
      throws IOException {
    List<Table> tables = new ArrayList<>();
    List<String> names = new ArrayList<>();
    for (Sheet sheet : book.getSheets().toList()) {
      names.add(sheet.getName());
      if (wanted.isEmpty() || wanted.equalsIgnoreCase(sheet.getName().strip())) {
        Table table =
            new Table("xlsx, sheet \"" + sheet.getName() + "\"", sheet.getName(), '\0', budget);
        try (Stream<Row> rows = sheet.openStream()) {
          rows.forEach(row -> add(row, table));
        }
        tables.add(table);
      }
    }
    if (tables.isEmpty()) {
      throw new InputException(
          "it has no sheet \"" + wanted + "\"; " + Spelling.hint(wanted, names));
    }
    return tables;
  }

  private void add(Row row, Table table) {
    for (Cell cell : row) {
      if (cell != null) {
        table.set(cell.getColumnIndex(), text(cell));
      }
    }
    table.endRow(row.getRowNum());
  }

  private String text(Cell cell) {
    if (cell.getType() == CellType.ERROR) {
      return cell.getRawValue() == null ? "#VALUE!" : cell.getRawValue();
    }
    if (!(cell.getValue() instanceof BigDecimal number)) {
      return cell.getText();
    }
    if (Math.abs(number.scale()) > 40) {
      return number.toString();
    }
    if (number.doubleValue() >= 1 && number.doubleValue() <= LAST_SERIAL && isDate(cell)) {
      return cell.getType() == CellType.NUMBER || cell.getType() == CellType.FORMULA
          ? cell.asDate().toLocalDate().toString()
          : cell.getText();
    }
    return Table.typedNumber(number.round(SHOWN_DIGITS).stripTrailingZeros().toPlainString());
  }

  private boolean isDate(Cell cell) {
    int id = cell.getDataFormatId() == null ? 0 : cell.getDataFormatId();
    // The built-in date formats, Western and East Asian, of ECMA-376, part 1, 18.8.30.
    if ((id >= 14 && id <= 17)
        || id == 22
        || (id >= 27 && id <= 31)
        || id == 36
        || (id >= 50 && id <= 58)) {
      return true;
    }
    String format = cell.getDataFormatString();
    return format != null
        && dateFormats.computeIfAbsent(
            format,
            f ->
                f.replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.|(?i)standard", "")
                    .matches("(?is).*[dy].*"));
  }
}
