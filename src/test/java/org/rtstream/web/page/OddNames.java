package org.rtstream.web.page;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import org.rtstream.testing.Feeds;

/** Names that break a page which takes them for markup, a path, a pattern or a formula. */
final class OddNames {
  static final List<String> ALL =
      List.of(
          "<img src=x onerror=\"window.injected=1\">",
          "</script><!-- 'a' & \"b\"",
          "a/b\\c?d=e#f 100% %41+$&",
          "東京 Київ القاهرة",
          "=1+1");

  private OddNames() {}

  /** A growing epidemic under each name, spelled with no guard against formulas. */
  static String feed(LocalDate dayZero, int days) {
    String rows = Feeds.rows("NAME", dayZero, 0, days, Feeds::growing);
    return ALL.stream()
        .map(name -> rows.replace("NAME", '"' + name.replace("\"", "\"\"") + '"'))
        .collect(Collectors.joining("", Feeds.HEADER, ""));
  }
}
