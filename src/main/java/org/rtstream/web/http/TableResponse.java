package org.rtstream.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;
import org.rtstream.stream.wire.Json;
import org.rtstream.tracking.tools.Csv;

/** Streams a table as a JSON array or as CSV, holding the rows of one part at a time. */
public record TableResponse(Context request, boolean csv) {
  /** In the form that the parameter {@code format} asks for. */
  public static TableResponse of(Context request) {
    String format = Parameters.of(request).one("format");
    List<String> formats = List.of("json", "csv");
    if (!format.isEmpty() && !formats.contains(format.toLowerCase(Locale.ROOT))) {
      throw new InputException("format is \"" + format + "\"; " + Spelling.hint(format, formats));
    }
    return new TableResponse(request, format.equalsIgnoreCase("csv"));
  }

  public <T> void write(Json.Layout layout, List<T> parts, Function<T, Stream<List<String>>> rows)
      throws IOException {
    if (!csv) {
      writeObjects(parts, part -> rows.apply(part).map(layout::object));
      return;
    }
    Writer out = body("text/csv; charset=utf-8");
    out.write(Csv.line(layout.columns()));
    for (T part : parts) {
      for (List<String> row : rows.apply(part).toList()) {
        out.write(Csv.line(row));
      }
    }
    out.flush();
  }

  /** A JSON array of objects that are spelled out already. */
  public <T> void writeObjects(List<T> parts, Function<T, Stream<String>> objects)
      throws IOException {
    Writer out = body("application/json");
    String separator = "";
    out.write('[');
    for (T part : parts) {
      for (String object : objects.apply(part).toList()) {
        out.append(separator).append(object);
        separator = ",\n";
      }
    }
    out.append("]\n").flush();
  }

  private Writer body(String type) {
    return new BufferedWriter(
        new OutputStreamWriter(
            request.contentType(type).header("Cache-Control", "no-cache").outputStream(), UTF_8));
  }
}
