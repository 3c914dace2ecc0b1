package org.rtstream.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's files: its own, and those of uPlot and D3 from their web jars. */
final class Assets {
  /** The libraries, in the order in which they must be loaded. */
  static final List<String> SCRIPTS =
      List.of("uPlot.iife.min.js", "d3-array.min.js", "d3-geo.min.js");

  static final String UPLOT_STYLE = "uPlot.min.css";
  static final String STYLE = "page.css";
  static final String ICON = "icon.svg";

  /** One script's import of another, with that one's name. */
  static final Pattern IMPORT = Pattern.compile("from \"\\./([a-z]+\\.js)\"");

  /** By the first part of a file's name. */
  private static final Map<String, String> WEB_JARS =
      Map.of("uPlot", "uplot/1.6.30", "d3-array", "d3-array/3.2.4", "d3-geo", "d3-geo/3.1.1");

  private Assets() {}

  static String text(String name) {
    String jar = WEB_JARS.get(name.substring(0, name.indexOf('.')));
    String path = jar == null ? name : "/META-INF/resources/webjars/" + jar + "/dist/" + name;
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
