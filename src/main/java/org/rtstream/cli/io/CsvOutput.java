package org.rtstream.cli.io;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.tools.Csv;

/** A CSV table that is being written: to a file, to standard output, or nowhere. */
public final class CsvOutput implements AutoCloseable {
  private final Writer out;
  private final String name;
  private String header;

  private CsvOutput(Writer out, String name, List<String> columns) {
    this.out = out;
    this.name = name;
    this.header = Csv.line(columns);
  }

  public static CsvOutput file(@Nullable Path file, List<String> columns) {
    CsvOutput table =
        new CsvOutput(
            file == null ? Writer.nullWriter() : TextFiles.create(file),
            String.valueOf(file),
            columns);
    table.add("");
    return table;
  }

  /** The header waits for the first rows, so that a refusal leaves standard output empty. */
  public static CsvOutput standardOutput(PrintWriter out, List<String> columns) {
    return new CsvOutput(out, "standard output", columns);
  }

  public void add(String lines) {
    try {
      out.append(header).write(lines);
      header = "";
      if (out instanceof PrintWriter printer && printer.checkError()) {
        throw new IOException("it is closed or full");
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (!(out instanceof PrintWriter)) {
        out.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("cannot write to " + name + ": " + e.getMessage(), e);
  }
}
