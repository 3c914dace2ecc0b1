package org.rtstream.web.upload;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * What {@code push} says beside a part of a feed that it has read itself. These headers pass
 * between rtstream's own commands and daemons, and are no part of the API.
 *
 * @param writeId that of the write which this part continues; empty for a first part
 * @param more whether other parts follow
 * @param forms see {@link Certainty#of}
 */
public record PushHeaders(String writeId, boolean more, Map<String, Certainty> forms) {
  private static final String WRITE = "Rtstream-Write";
  private static final String MORE = "Rtstream-More";
  private static final String FORMS = "Rtstream-Forms";

  public static PushHeaders of(Context request) {
    Map<String, Certainty> forms = new TreeMap<>();
    String given = requireNonNullElse(request.header(FORMS), "");
    for (Certainty certainty : Certainty.values()) {
      Pattern.compile("(\\w+)=" + certainty)
          .matcher(given)
          .results()
          .forEach(match -> forms.put(match.group(1), certainty));
    }
    return new PushHeaders(
        requireNonNullElse(request.header(WRITE), ""), "true".equals(request.header(MORE)), forms);
  }

  public Map<String, String> toMap() {
    return Map.of(WRITE, writeId, MORE, String.valueOf(more), FORMS, forms.toString());
  }
}
