package org.rtstream.feed.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.settings.InputException;

/** Parses JSON and JSON Lines one record at a time; {@link JsonRows} lays the records out. */
final class JsonTables {
  private static final int MAX_DEPTH = 32;
  private static final int BYTES_PER_NODE = 100;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private final Table table;
  private final JsonRows rows;
  private long held;

  private JsonTables(Table table) {
    this.table = table;
    this.rows = new JsonRows(table);
  }

  static Table read(BufferedReader reader, List<String> head, String detail, Budget budget)
      throws IOException {
    boolean lines = isLines(head);
    JsonTables json =
        new JsonTables(new Table((lines ? "JSON Lines" : "JSON") + detail, "", '\0', budget));
    if (lines) {
      json.readLines(reader);
    } else {
      json.readDocument(reader);
    }
    return json.table;
  }

  /** Whether at least half of the first lines are each a whole object, and there are several. */
  private static boolean isLines(List<String> head) {
    int whole = 0;
    for (String line : head) {
      whole += line.startsWith("{") && line.endsWith("}") ? 1 : 0;
    }
    return head.size() > 1 && 2 * whole >= head.size() && head.get(0).startsWith("{");
  }

  private void readLines(BufferedReader reader) throws IOException {
    long number = 0;
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      number++;
      if (line.startsWith("```")) {
        continue;
      }
      List<Object> records = new ArrayList<>();
      try (JsonParser parser = JSON.createParser(line)) {
        while (parser.nextToken() != null) {
          records.add(tree(parser));
        }
        for (Object record : records) {
          rows.add(record, number);
        }
      } catch (JsonProcessingException e) {
        table.reject(number, "it is not valid JSON: " + cause(e));
      }
      release();
    }
  }

  private void readDocument(BufferedReader reader) throws IOException {
    reader.mark(1);
    boolean fenced = reader.read() == '`' && reader.readLine() != null;
    if (!fenced) {
      reader.reset();
    }
    try (JsonParser parser = JSON.createParser(reader)) {
      for (JsonToken token = parser.nextToken();
          token != null;
          token = fenced ? null : parser.nextToken()) {
        if (token == JsonToken.START_ARRAY) {
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            rows.add(tree(parser), JsonRows.NEXT);
            release();
          }
        } else {
          rows.add(tree(parser), JsonRows.NEXT);
          release();
        }
      }
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String place =
          at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
      throw new InputException("it is not valid JSON" + place + ": " + cause(e), e);
    }
  }

  private void release() {
    table.budget().refund(held);
    held = 0;
  }

  /** A map, a list, a text or {@link JsonRows#NULL}. */
  private Object tree(JsonParser parser) throws IOException {
    table.budget().spend(BYTES_PER_NODE);
    held += BYTES_PER_NODE;
    JsonToken token = parser.currentToken();
    if (token == JsonToken.START_OBJECT) {
      Map<String, Object> object = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        if (object.put(key, tree(parser)) != null) {
          throw new JsonParseException(parser, "the key \"" + key + "\" comes twice");
        }
      }
      return object;
    }
    if (token == JsonToken.START_ARRAY) {
      List<Object> array = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(tree(parser));
      }
      return array;
    }
    if (token == JsonToken.VALUE_NULL) {
      return JsonRows.NULL;
    }
    String text = parser.getText();
    return token == JsonToken.VALUE_NUMBER_FLOAT ? Table.typedNumber(text) : text;
  }

  private static String cause(JsonProcessingException e) {
    return e instanceof StreamConstraintsException
        ? "it is nested deeper than " + MAX_DEPTH + " levels, or a value is too long"
        : String.valueOf(e.getOriginalMessage())
            .replaceAll("(?s) \\((start marker|for \\w+ start).*", "");
  }
}
