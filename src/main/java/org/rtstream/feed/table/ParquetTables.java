package org.rtstream.feed.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;

/** Reads the flat columns of a Parquet file. A null is an absent value, and withdraws nothing. */
final class ParquetTables {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final long MILLIS_A_DAY = 86_400_000;

  /** A number whose exponent is beyond this is not written out in full. */
  private static final int LARGEST_SCALE = 20;

  private ParquetTables() {}

  static Table read(Bytes bytes, String packing, long maxBytes, Budget budget) {
    budget.spend(2 * bytes.size());
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(new ParquetCodecs(maxBytes, budget))
            .usePageChecksumVerification(true)
            .build();
    try (ParquetFileReader file = ParquetFileReader.open(new InMemory(bytes), options)) {
      Table table = new Table("Parquet" + packing, "", '\0', budget);
      List<ColumnDescriptor> columns =
          file.getFileMetaData().getSchema().getColumns().stream()
              .filter(ParquetTables::isData)
              .toList();
      columns.forEach(column -> table.keys().add(String.join(".", column.getPath())));
      long line = 0;
      for (PageReadStore group = file.readNextRowGroup();
          group != null;
          group = file.readNextRowGroup()) {
        // Runs of equal values take no room in the file, so each cell counts as a byte.
        if (line + group.getRowCount() > maxBytes / Math.max(1, columns.size())) {
          throw Bytes.tooLarge(maxBytes);
        }
        line = addRows(group, columns, table, line);
      }
      return table;
    } catch (IOException | RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException refusal) {
          throw refusal;
        }
      }
      throw new InputException("it is Parquet, but cut short, damaged or encrypted", e);
    }
  }

  /** Not a list, nor the row numbers that pandas adds. */
  private static boolean isData(ColumnDescriptor column) {
    PrimitiveType type = column.getPrimitiveType();
    return column.getMaxRepetitionLevel() == 0
        && !(type.getName().startsWith("__index_level_")
            && type.getLogicalTypeAnnotation() == null);
  }

  private static long addRows(
      PageReadStore group, List<ColumnDescriptor> columns, Table table, long before) {
    List<ColumnReader> readers = new ArrayList<>();
    for (ColumnDescriptor column : columns) {
      readers.add(
          new ColumnReaderImpl(
              column, group.getPageReader(column), new PrimitiveConverter() {}, null));
    }
    for (long row = 1; row <= group.getRowCount(); row++) {
      for (int i = 0; i < readers.size(); i++) {
        ColumnReader reader = readers.get(i);
        if (reader.getCurrentDefinitionLevel() == columns.get(i).getMaxDefinitionLevel()) {
          table.set(i, text(reader, columns.get(i).getPrimitiveType()));
        }
        reader.consume();
      }
      table.endRow(before + row);
    }
    return before + group.getRowCount();
  }

  private static String text(ColumnReader reader, PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    return switch (type.getPrimitiveTypeName()) {
      case BOOLEAN -> String.valueOf(reader.getBoolean());
      case INT32 -> whole(reader.getInteger(), meaning);
      case INT64 -> whole(reader.getLong(), meaning);
      case FLOAT -> real(String.valueOf(reader.getFloat()));
      case DOUBLE -> real(String.valueOf(reader.getDouble()));
      case INT96 ->
          date(
              reader
                      .getBinary()
                      .toByteBuffer()
                      .slice()
                      .order(ByteOrder.LITTLE_ENDIAN)
                      .getInt(Long.BYTES)
                  - JULIAN_DAY_OF_1970);
      case BINARY, FIXED_LEN_BYTE_ARRAY ->
          meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
              ? number(
                  new BigDecimal(new BigInteger(reader.getBinary().getBytes()), decimal.getScale()))
              : reader.getBinary().toStringUsingUTF8();
    };
  }

  private static String whole(long value, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return date(value);
    }
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation time) {
      long ticksAMilli =
          switch (time.getUnit()) {
            case MILLIS -> 1;
            case MICROS -> 1_000;
            case NANOS -> 1_000_000;
          };
      return date(Math.floorDiv(value, MILLIS_A_DAY * ticksAMilli));
    }
    return meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
        ? number(BigDecimal.valueOf(value, decimal.getScale()))
        : Long.toString(value);
  }

  private static String date(long epochDay) {
    return LocalDate.ofEpochDay(epochDay).toString();
  }

  private static String real(String text) {
    return text.equals("NaN") || text.endsWith("Infinity") ? text : number(new BigDecimal(text));
  }

  private static String number(BigDecimal value) {
    BigDecimal bare = value.stripTrailingZeros();
    return Table.typedNumber(
        Math.abs(bare.scale()) > LARGEST_SCALE ? bare.toString() : bare.toPlainString());
  }

  /** The bytes of a file, with the random access that the library needs. */
  private static final class InMemory extends ByteArrayInputStream implements InputFile {
    InMemory(Bytes bytes) throws IOException {
      super(bytes.open().readAllBytes());
    }

    @Override
    public long getLength() {
      return count;
    }

    @Override
    public SeekableInputStream newStream() {
      return new DelegatingSeekableInputStream(this) {
        @Override
        public long getPos() {
          return pos;
        }

        @Override
        public void seek(long position) {
          pos = Math.toIntExact(position);
        }
      };
    }
  }
}
