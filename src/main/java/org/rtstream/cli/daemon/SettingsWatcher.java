package org.rtstream.cli.daemon;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.settings.InputException;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.runtime.Health;
import org.rtstream.tracking.Configuration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts changed settings and geography files in force. It polls, since the system's notices miss
 * network disks and the swapped links of Kubernetes.
 */
final class SettingsWatcher {
  private static final Logger LOG = LoggerFactory.getLogger(SettingsWatcher.class);
  private static final String SUBJECT = "settings";
  private static final long LOOK_MS = 1000;

  private final SettingsFlags flags;
  private Map<Path, Version> judged;
  private Map<Path, Version> lastSeen;
  private long nextLookMs;

  /** Tells two contents of a file apart without reading them. */
  private record Version(long size, @Nullable FileTime modified, @Nullable Object identity) {
    static final Version MISSING = new Version(-1, null, null);

    static Version of(Path file) {
      try {
        var found = Files.readAttributes(file, BasicFileAttributes.class);
        return new Version(found.size(), found.lastModifiedTime(), found.fileKey());
      } catch (IOException e) {
        return MISSING;
      }
    }
  }

  /** Call it right after the flags' first load. */
  SettingsWatcher(SettingsFlags flags) {
    this.flags = flags;
    // A pipe can be read only once.
    judged =
        flags.files().stream().allMatch(Files::isRegularFile) ? versions(flags.files()) : Map.of();
    lastSeen = judged;
  }

  /** Does nothing if it has looked within the last second. */
  void look(long nowMs, Consumer<Configuration> apply, Health health) {
    if (nowMs < nextLookMs) {
      return;
    }
    nextLookMs = nowMs + LOOK_MS;
    Map<Path, Version> before = lastSeen;
    lastSeen = versions(judged.keySet());
    // A file that is still being written may be valid, and lack its tokens.
    if (lastSeen.equals(judged) || !lastSeen.equals(before)) {
      return;
    }
    try {
      refuseEmptied();
      Configuration changed = flags.load();
      apply.accept(changed);
      health.warn(SUBJECT, null);
      LOG.info("The changed settings are in force (settings {})", changed.id());
      judged = versions(flags.files());
    } catch (RuntimeException e) {
      health.warn(
          SUBJECT,
          "the changed settings are refused, and the old ones stay: "
              + String.valueOf(e.getMessage()).replace('\n', ' '));
      judged = versions(flags.files());
      if (Faults.retriable(e)) {
        // The files are not at fault, so they are tried again.
        judged.replaceAll((file, version) -> Version.MISSING);
        return;
      }
    }
    // What has changed again since it was last seen must still count as new.
    judged.replaceAll((file, version) -> lastSeen.getOrDefault(file, version));
  }

  private void refuseEmptied() {
    lastSeen.forEach(
        (file, version) -> {
          if (version.size() == 0 && !version.equals(judged.get(file))) {
            throw new InputException(file + " is empty; to mean the defaults, write {} in it");
          }
        });
  }

  private static Map<Path, Version> versions(Set<Path> files) {
    Map<Path, Version> versions = new HashMap<>();
    files.forEach(file -> versions.put(file, Version.of(file)));
    return versions;
  }
}
