package org.rtstream.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.tracking.Csv;

/** A CSV table that is being written: to a file, to standard output, or nowhere. */
final class Table implements AutoCloseable {
  private final Writer out;
  private final String name;
  private String header;

  private Table(Writer out, String name, List<String> columns) {
    this.out = out;
    this.name = name;
    this.header = Csv.line(columns);
  }

  static Table file(@Nullable Path file, List<String> columns) {
    Table table =
        new Table(
            file == null ? Writer.nullWriter() : TextFiles.create(file),
            String.valueOf(file),
            columns);
    table.add("");
    return table;
  }

  /** The header waits for the first rows, so that a refusal leaves standard output empty. */
  static Table standardOutput(PrintWriter out, List<String> columns) {
    return new Table(out, "standard output", columns);
  }

  void add(String lines) {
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
