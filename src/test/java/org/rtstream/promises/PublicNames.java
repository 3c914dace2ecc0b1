package org.rtstream.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the committed lists of what programs may rely on. */
final class PublicNames {
  private PublicNames() {}

  /** The names of one kind, by subject. A subject's later entries continue its first. */
  static Map<String, List<String>> of(String kind) {
    Map<String, List<String>> names = new LinkedHashMap<>();
    for (String entry : lines("public-names.txt")) {
      if (entry.startsWith(kind + " ")) {
        String[] parts = entry.substring(kind.length() + 1).split(":", 2);
        List<String> ofSubject = names.computeIfAbsent(parts[0], subject -> new ArrayList<>());
        if (!parts[1].isBlank()) {
          ofSubject.addAll(List.of(parts[1].strip().split(" +")));
        }
      }
    }
    assertThat(names).as(kind).isNotEmpty();
    return names;
  }

  static List<String> lines(String file) {
    try (InputStream in = PublicNames.class.getResourceAsStream(file)) {
      return new String(in.readAllBytes(), UTF_8)
          .replace("\n  ", " ")
          .lines()
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
