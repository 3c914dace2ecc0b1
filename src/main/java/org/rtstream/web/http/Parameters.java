package org.rtstream.web.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;

/**
 * A request's query, decoded strictly as UTF-8. Routes use this and not Javalin's parameters, which
 * lack any value that it cannot decode, and are decoded in the charset of the body.
 */
public final class Parameters {
  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  private final Map<String, List<String>> values = new LinkedHashMap<>();

  private Parameters(String query) {
    for (String pair : query.split("&", -1)) {
      if (!pair.isEmpty()) {
        String[] parts = pair.split("=", 2);
        values
            .computeIfAbsent(decode(parts[0], pair), name -> new ArrayList<>())
            .add(parts.length == 1 ? "" : decode(parts[1], pair));
      }
    }
  }

  /**
   * Decodes the query.
   *
   * @throws InputException if any part of it is malformed
   */
  public static Parameters of(Context request) {
    return new Parameters(requireNonNullElse(request.queryString(), ""));
  }

  /** Refuses any other name. */
  public Parameters allowOnly(List<String> names) {
    for (String name : values.keySet()) {
      if (!names.contains(name)) {
        throw new InputException(
            (name.isEmpty() ? "a value without a name" : name)
                + " is not a parameter; "
                + (names.isEmpty() ? "this takes none" : Spelling.hint(name, names)));
      }
    }
    return this;
  }

  public Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  public List<String> all(String name) {
    return values.getOrDefault(name, List.of());
  }

  /** The value of a parameter that cannot be repeated; empty if it is absent. */
  public String one(String name) {
    if (Set.copyOf(all(name)).size() > 1) {
      throw new InputException(name + " is given as " + all(name) + "; give one value");
    }
    return all(name).isEmpty() ? "" : all(name).get(0);
  }

  /** A switch. Its name alone turns it on. */
  public boolean flag(String name) {
    String value = one(name).toLowerCase(Locale.ROOT);
    if (!Set.of("", "true", "false").contains(value)) {
      throw new InputException(name + " is \"" + one(name) + "\"; it must be true or false");
    }
    return values.containsKey(name) && !value.equals("false");
  }

  public LocalDate date(String name, LocalDate fallback) {
    String text = one(name);
    try {
      return text.isEmpty() ? fallback : LocalDate.parse(text);
    } catch (DateTimeException e) {
      throw new InputException(
          name + " is \"" + text + "\"; it must be a date such as 2024-03-01", e);
    }
  }

  private static String decode(String text, String pair) {
    try {
      // Through Latin-1 each escape stays one byte, for the strict decoder to judge.
      String bytes = URLDecoder.decode(new String(text.getBytes(UTF_8), ISO_8859_1), ISO_8859_1);
      // The server has put a replacement character for raw bytes that are not UTF-8.
      if (text.indexOf('\uFFFD') >= 0 || BAD_ESCAPE.matcher(text).find()) {
        throw new CharacterCodingException();
      }
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.getBytes(ISO_8859_1))).toString();
    } catch (CharacterCodingException | IllegalArgumentException e) {
      throw new InputException(
          "the query has \"" + pair + "\", which is not percent-encoded UTF-8; write % as %25", e);
    }
  }
}
