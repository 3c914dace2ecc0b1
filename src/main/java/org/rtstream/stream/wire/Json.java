package org.rtstream.stream.wire;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/** The JSON of keys and results. Numbers are copied from printed cells, so no digit changes. */
public final class Json {
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private Json() {}

  /** Writes rows of cells as JSON objects. An empty number becomes null. */
  public static final class Layout {
    private final List<String> columns;
    private final boolean[] numeric;

    public Layout(List<String> columns, Predicate<String> isNumeric) {
      this.columns = columns;
      numeric = new boolean[columns.size()];
      for (int i = 0; i < numeric.length; i++) {
        numeric[i] = isNumeric.test(columns.get(i));
      }
    }

    public List<String> columns() {
      return columns;
    }

    public boolean numeric(int column) {
      return numeric[column];
    }

    public String object(List<String> cells) {
      StringBuilder json = new StringBuilder(320);
      for (int i = 0; i < numeric.length; i++) {
        json.append(i == 0 ? "{\"" : ",\"").append(columns.get(i)).append("\":");
        if (numeric[i]) {
          json.append(cells.get(i).isEmpty() ? "null" : cells.get(i));
        } else {
          text(json, cells.get(i));
        }
      }
      return json.append('}').toString();
    }

    /** The cells of an object that {@link #object} wrote. Unknown fields are passed over. */
    public List<String> cells(byte[] object) throws IOException {
      try (JsonParser json = MAPPER.getFactory().createParser(object)) {
        json.nextToken();
        String[] cells = new String[numeric.length];
        Arrays.fill(cells, "");
        for (int expected = 0; json.nextToken() == JsonToken.FIELD_NAME; expected++) {
          String name = json.currentName();
          int column =
              expected < cells.length && columns.get(expected).equals(name)
                  ? expected
                  : columns.indexOf(name);
          if (json.nextToken() != JsonToken.VALUE_NULL && column >= 0) {
            cells[column] = json.getText();
          }
          json.skipChildren();
        }
        return Arrays.asList(cells);
      }
    }
  }

  static StringBuilder text(StringBuilder json, String text) {
    JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
    return json.append('"');
  }

  public static byte[] write(Object value) {
    try {
      return MAPPER.writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T read(byte[] json, Class<T> type) {
    try {
      return MAPPER.readValue(json, type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Throws unless the bytes begin with one whole JSON object. */
  public static void checkObject(byte[] bytes) {
    try (JsonParser json = MAPPER.getFactory().createParser(bytes)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw new IllegalArgumentException("the value is no JSON object");
      }
      json.skipChildren();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A 64-bit FNV-1a hash that is never 0, which stands for nothing published. */
  public static long hash(byte[] bytes) {
    long hash = 0xcbf29ce484222325L;
    for (byte b : bytes) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    return hash == 0 ? 1 : hash;
  }
}
