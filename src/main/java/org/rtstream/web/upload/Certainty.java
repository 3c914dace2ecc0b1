package org.rtstream.web.upload;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.rtstream.feed.Exports;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.ReadReport;
import org.rtstream.signal.Signal;

/** How sure it is that a column holds new counts, or running totals, as it was read. */
public enum Certainty {
  /** Told from its values, or from a bare header such as "cases". */
  GUESSED,
  /** Its header says so, or a flag that leaves the form open. */
  DECLARED,
  /** A flag names the form, or the counts came as strict messages. */
  FORCED;

  /** That of each field that a file gave, where it is not {@link #FORCED}. */
  public static Map<String, Certainty> of(
      Set<String> fields, ReadReport report, FeedOptions options) {
    Map<String, Certainty> forms = new TreeMap<>();
    for (String field : report.how().contains(Exports.HOW) ? Set.<String>of() : fields) {
      String flag = field.endsWith(Signal.TOTAL_SUFFIX) ? field : field + "_new";
      if (!options.columns().containsKey(flag) && !options.text("signal").equals(flag)) {
        forms.put(field, report.guessedForms().contains(field) ? GUESSED : DECLARED);
      }
    }
    return forms;
  }
}
