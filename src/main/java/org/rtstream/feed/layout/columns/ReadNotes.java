package org.rtstream.feed.layout.columns;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.rtstream.feed.ReadReport;
import org.rtstream.settings.Phrases;

/** What the reading of one table has to tell the user. */
public final class ReadNotes {
  private static final int MOST_NAMED = 8;
  private static final int LONGEST_QUOTE = 60;

  public final List<String> how = new ArrayList<>();
  public final Set<String> warnings = new LinkedHashSet<>();
  public final List<String> advice = new ArrayList<>();
  public final Set<String> idleFlags = new LinkedHashSet<>();

  /** The options that decided something, or would have if they had been given. */
  public final Set<String> consulted = new HashSet<>();

  private final TreeMap<Long, String> rejected = new TreeMap<>();
  private long rejections;

  public void reject(long line, String reason) {
    rejections++;
    rejected.putIfAbsent(line, reason);
    if (rejected.size() > ReadReport.MAX_LISTED) {
      rejected.pollLastEntry();
    }
  }

  public long rejections() {
    return rejections;
  }

  public List<ReadReport.Rejection> rejected() {
    List<ReadReport.Rejection> list = new ArrayList<>();
    for (Map.Entry<Long, String> entry : rejected.entrySet()) {
      list.add(new ReadReport.Rejection(entry.getKey(), entry.getValue()));
    }
    return list;
  }

  /** A cell in quotes, cut short and made safe for a terminal. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < Math.min(text.length(), LONGEST_QUOTE); i++) {
      quoted.append(Character.isISOControl(text.charAt(i)) ? ' ' : text.charAt(i));
    }
    return quoted.append(text.length() > LONGEST_QUOTE ? "...\"" : "\"").toString();
  }

  /** The first few texts, in quotes. */
  public static String list(Collection<?> items) {
    return Phrases.firstOf(items.stream().map(item -> quote(item.toString())).toList(), MOST_NAMED);
  }

  /** The flag that maps a column, ready to paste into a shell. */
  public static String flag(String name, Object header) {
    return "--column " + shellWord(name + "=" + header);
  }

  /** A text in single quotes, if a shell would otherwise change it. */
  public static String shellWord(String text) {
    boolean plain =
        text.chars().allMatch(c -> Character.isLetterOrDigit(c) || "=_-+./:".indexOf(c) >= 0);
    return plain ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
