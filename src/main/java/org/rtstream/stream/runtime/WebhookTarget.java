package org.rtstream.stream.runtime;

import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.http.HttpRequest;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.Section;

/**
 * Where alerts are posted. The rest of a URL is often its secret, so only the host is ever shown.
 *
 * @param name keeps its place among the alerts when the URL changes; empty for none
 */
public record WebhookTarget(String name, URI url) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9._-]{0,100}");

  /** Reads {@code webhooks}: each entry is a URL, or has {@code url} and {@code name}. */
  static List<WebhookTarget> read(Section service) {
    Object given = requireNonNullElse(service.raw("webhooks"), List.of());
    Set<WebhookTarget> targets = new LinkedHashSet<>();
    for (Object entry : given instanceof List<?> list ? list : List.of(given)) {
      Map<?, ?> keys = entry instanceof Map<?, ?> map ? map : Map.of("url", String.valueOf(entry));
      String name = Objects.toString(keys.get("name"), "");
      URI url = httpUrl(String.valueOf(keys.get("url")));
      if (!Set.of("name", "url").containsAll(keys.keySet())) {
        service.reject("webhooks", "holds an entry with a key other than name and url");
      } else if (url == null) {
        service.reject("webhooks", "holds an entry that is not an http or https URL");
      } else if (!NAME.matcher(name).matches()) {
        service.reject(
            "webhooks",
            "holds a name that is not up to 100 letters, digits, dots, hyphens and underscores");
      } else if (!name.isEmpty() && targets.stream().anyMatch(other -> other.name.equals(name))) {
        service.reject("webhooks", "holds the name " + name + " twice");
      } else {
        targets.add(new WebhookTarget(name, url));
      }
    }
    return List.copyOf(targets);
  }

  /** Null for any other text. */
  static @Nullable URI httpUrl(String text) {
    try {
      return HttpRequest.newBuilder(URI.create(text)).build().uri();
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  @Override
  public String toString() {
    return (name.isEmpty() ? "" : name + " ") + "on " + url.getHost();
  }
}
