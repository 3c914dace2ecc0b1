package org.rtstream.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;

/** Runs every query of every dashboard, and checks that the fields its panel names come back. */
class GrafanaIT {
  private static final String REGION = "Île & \"Côte\" 100%";
  private static final Path SOURCES = Path.of("grafana/provisioning/datasources/rtstream.yml");
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]+)}|\\$(\\w+)");

  private static Stack stack;

  private final Map<String, String> variables =
      new HashMap<>(
          Map.of(
              "__from:date:YYYY-MM-DD",
              Feeds.daysAgo(180).toString(),
              "__to:date:YYYY-MM-DD",
              Feeds.daysAgo(-28).toString(),
              "__rate_interval",
              "10m",
              "__range",
              "6h"));

  @BeforeAll
  static void start() throws IOException {
    String shape =
        "{\"type\": \"Polygon\", \"coordinates\": [[[2, 48], [4, 48], [4, 49], [2, 49], [2, 48]]]}";
    String features =
        "{\"type\": \"FeatureCollection\", \"features\": [{\"id\": %s, \"geometry\": %s}]}";
    stack =
        new Stack(
            "geography: "
                + Scratch.file("map.json", features.formatted(new TextNode(REGION), shape)));
    LocalDate zero = Feeds.daysAgo(60);
    String rows = Feeds.rows(REGION, zero, 0, 60, day -> Feeds.growing(day) * (day == 30 ? 9 : 1));
    stack.api().push(Feeds.HEADER + rows);
  }

  @AfterAll
  static void stop() {
    if (stack != null) {
      stack.close();
    }
  }

  static List<Path> dashboards() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("grafana/dashboards"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("dashboards")
  void everyPanel_getsTheFieldsThatItNames(Path file) throws IOException {
    JsonNode dashboard = Api.json(Files.readString(file));
    for (JsonNode variable : dashboard.at("/templating/list")) {
      eventually(() -> choose(variable));
    }
    assertThat(dashboard.path("panels")).isNotEmpty();
    for (JsonNode panel : dashboard.path("panels")) {
      eventually(
          () -> {
            List<String> fields = new ArrayList<>();
            panel.path("targets").forEach(target -> fields.addAll(fieldsOf(target)));
            assertThat(fields).as(panel.path("title").asText()).isNotEmpty();
            assertThat(namedIn(panel)).as(panel.path("title").asText()).isSubsetOf(fields);
          });
    }
  }

  @ParameterizedTest
  @MethodSource("dashboards")
  void everyDataSource_isProvisioned(Path file) throws IOException {
    List<String> provisioned =
        new YAMLMapper()
            .readTree(SOURCES.toFile())
            .path("datasources")
            .valueStream()
            .map(GrafanaIT::source)
            .toList();
    assertThat(Api.json(Files.readString(file)).findValues("datasource"))
        .isNotEmpty()
        .map(GrafanaIT::source)
        .isSubsetOf(provisioned);
  }

  @Test
  void everyMetricOfTheRules_isExported() throws IOException {
    String rules = Files.readString(Path.of("deploy/prometheus/rules.yml"));
    // This one is there only while a series has a problem.
    stack.api().push("region,date,recovered\nÖde," + Feeds.daysAgo(1) + ",4\n");
    for (String metric : matches("(rtstream_\\w+)", rules)) {
      eventually(() -> assertThat(stack.query(metric)).as(metric).isNotEmpty());
    }
  }

  @Test
  void marker_standsInTheMiddleOfItsShape() {
    eventually(
        () -> {
          JsonNode marker = Api.json(stack.api().get("/page/markers").body()).path(0);
          assertThat(
                  List.of(marker.path("longitude").asDouble(), marker.path("latitude").asDouble()))
              .containsExactly(3.0, 48.5);
        });
  }

  /** Takes a variable's first value, as Grafana does. */
  private void choose(JsonNode variable) {
    var rows = new InfinityQuery(variable.at("/query/infinityQuery"), this::fill).run(stack.api());
    Map<String, JsonNode> first = rows.get(0);
    assertThat(first.size() == 1 || first.keySet().containsAll(List.of("__text", "__value")))
        .isTrue();
    variables.put(
        variable.path("name").asText(),
        first.getOrDefault("__value", first.values().iterator().next()).asText());
  }

  private List<String> fieldsOf(JsonNode target) {
    if (!target.has("expr")) {
      return List.copyOf(new InfinityQuery(target, this::fill).run(stack.api()).get(0).keySet());
    }
    String expression = fill(target.path("expr").asText());
    String legend = target.path("legendFormat").asText();
    assertThat(stack.query(expression))
        .as(expression)
        .isNotEmpty()
        .allSatisfy(
            series -> {
              assertThat(Double.parseDouble(series.at("/value/1").asText())).isFinite();
              assertThat(matches("\\{\\{(\\w+)}}", legend)).allMatch(series.path("metric")::has);
            });
    return List.of(legend);
  }

  /** The fields that a panel's overrides, bands, links, options and transformations refer to. */
  private static List<String> namedIn(JsonNode panel) {
    List<String> names = new ArrayList<>();
    for (JsonNode override : panel.at("/fieldConfig/overrides")) {
      names.add(override.at("/matcher/options").asText());
      for (JsonNode property : override.path("properties")) {
        if (property.path("id").asText().equals("custom.fillBelowTo")) {
          names.add(property.path("value").asText());
        }
      }
    }
    for (String key : List.of("field", "latitude", "longitude")) {
      names.addAll(panel.at("/options/layers").findValuesAsText(key));
    }
    names.addAll(matches("__data\\.fields\\.(\\w+)", panel.toString()));
    names.addAll(panel.path("options").findValuesAsText("displayName"));
    names.addAll(matches("(.+)", panel.at("/options/reduceOptions/fields").asText()));
    for (JsonNode transformation : panel.path("transformations")) {
      transformation.at("/options/indexByName").fieldNames().forEachRemaining(names::add);
      transformation.at("/options/exclude/names").forEach(name -> names.add(name.asText()));
    }
    return names;
  }

  private String fill(String template) {
    return VARIABLE
        .matcher(template)
        .replaceAll(
            found -> {
              String name = found.group(1) != null ? found.group(1) : found.group(2);
              assertThat(variables).containsKey(name);
              return Matcher.quoteReplacement(variables.get(name));
            });
  }

  private static String source(JsonNode reference) {
    return reference.path("type").asText() + " " + reference.path("uid").asText();
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(found -> found.group(1)).toList();
  }
}
