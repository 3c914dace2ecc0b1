package org.rtstream.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's files: its own, and uPlot's from the web jar. */
final class Assets {
  static final String UPLOT_SCRIPT = "uPlot.iife.min.js";
  static final String UPLOT_STYLE = "uPlot.min.css";
  static final String STYLE = "page.css";
  static final String ICON = "icon.svg";

  /** One script's import of another, with that one's name. */
  static final Pattern IMPORT = Pattern.compile("from \"\\./([a-z]+\\.js)\"");

  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  private Assets() {}

  static String text(String name) {
    String path = name.startsWith("uPlot") ? UPLOT + name : name;
    try (InputStream in = requireNonNull(Assets.class.getResourceAsStream(path), path)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A script and all that it imports, by name. */
  static Map<String, String> modules(String entry) {
    Map<String, String> modules = new LinkedHashMap<>();
    collect(entry, modules);
    return modules;
  }

  private static void collect(String name, Map<String, String> modules) {
    if (!modules.containsKey(name)) {
      String source = text(name);
      modules.put(name, source);
      for (Matcher found = IMPORT.matcher(source); found.find(); ) {
        collect(found.group(1), modules);
      }
    }
  }
}
