package org.rtstream.stream.runtime;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The faults that will not heal without an operator, by the part that has met them. */
public final class Health {
  /** A fault that is not known to pass counts as lasting once it has come this often in a row. */
  public static final int TRIES = 3;

  private static final Logger LOG = LoggerFactory.getLogger(Health.class);

  private final Map<String, String> failures = new ConcurrentSkipListMap<>();

  private final Map<String, String> warnings = new ConcurrentSkipListMap<>();

  public void fail(String part, String cause) {
    if (!cause.equals(failures.put(part, cause))) {
      LOG.error("{}: {}", part, cause);
    }
  }

  public void clear(String part) {
    if (failures.remove(part) != null) {
      LOG.info("{}: the fault has passed", part);
    }
  }

  /** Sets the warning on a subject, or with null takes it back. */
  public void warn(String subject, @Nullable String warning) {
    if (warning == null) {
      warnings.remove(subject);
    } else if (!warning.equals(warnings.put(subject, warning))) {
      LOG.warn("{}", warning);
    }
  }

  public List<String> warnings() {
    return List.copyOf(warnings.values());
  }

  /** A line for each; empty if all is well. */
  public List<String> failures() {
    return failures.entrySet().stream().map(one -> one.getKey() + ": " + one.getValue()).toList();
  }
}
