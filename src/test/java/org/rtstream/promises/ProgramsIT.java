package org.rtstream.promises;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Api;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Receiver;
import org.rtstream.testing.TestKafka;

/** A running daemon still has every released route, field, topic and metric. */
class ProgramsIT {
  private static TestDaemon daemon;
  private static Receiver receiver;
  private static Api api;
  private static JsonNode receipt;

  @BeforeAll
  static void start() throws IOException {
    receiver = new Receiver((exchange, body) -> 200);
    daemon = TestDaemon.start("service: {webhooks: ['" + receiver.url("/") + "']}");
    api = daemon.api();
    String rows = Feeds.rows("A", Feeds.daysAgo(30), 0, 30, Feeds::growing);
    receipt = Api.json(api.post(Feeds.HEADER + rows).body());
    // A rejection, and a series with a problem.
    daemon.produce(List.of("{}", "{\"region\":\"B\",\"date\":\"2024-03-01\",\"recovered\":1}"));
    eventually(() -> assertThat(api.rows("alerts")).isNotEmpty());
  }

  @AfterAll
  static void stop() {
    daemon.close();
    receiver.close();
  }

  @Test
  void routes_keepTheirParameters() {
    PublicNames.of("route")
        .forEach(
            (route, parameters) -> {
              assertThat(daemon.web().routes()).contains(route);
              String[] words = route.replaceAll("\\{\\w+}", "None").split(" ");
              for (String parameter : parameters) {
                assertThat(
                        api.send(words[0], words[1] + "?" + parameter + "=x", new byte[0]).body())
                    .as(route)
                    .doesNotContain("is not a parameter", "is not an option");
              }
            });
  }

  @Test
  void tables_keepTheirColumnsInOrder_asCsvAndAsJson() {
    PublicNames.of("table")
        .forEach(
            (table, columns) -> {
              String query = table + "?region=A";
              ProgramsTest.assertHeader(api.csv(query), columns);
              assertFields(Api.json(api.get("/api/v1/" + query).body()).path(0), columns);
            });
    ProgramsTest.assertHeader(
        api.csv("observations"), PublicNames.of("export").get("observations"));
  }

  @Test
  void answers_keepTheirFields() {
    api.push(Feeds.message("Doomed", Feeds.daysAgo(1), 1));
    eventually(() -> assertThat(api.rows("regions?region=Doomed")).hasSize(1));
    JsonNode deletion = Api.json(api.send("DELETE", "/api/v1/regions/Doomed", new byte[0]).body());

    Map<String, List<String>> answers = PublicNames.of("answer");
    assertFields(receipt, answers.get("POST"));
    assertFields(deletion, answers.get("DELETE"));
  }

  @Test
  void topics_keepTheirNamesAndFields() throws IOException {
    for (var topic : PublicNames.of("topic").entrySet()) {
      List<String> fields = topic.getValue();
      Path definition = Path.of("topics", topic.getKey() + ".json");
      assertThat(Api.json(Files.readString(definition)).at("/schema/properties").fieldNames())
          .toIterable()
          .containsAll(fields);
      if (!fields.isEmpty() && !topic.getKey().equals("observations")) {
        var records = TestKafka.read(TestKafka.servers(), daemon.prefix() + "." + topic.getKey());
        assertThat(Api.json(records.get(0).value()).fieldNames()).toIterable().containsAll(fields);
      }
    }
  }

  @Test
  void metrics_keepTheirNamesAndLabels() {
    eventually(
        () -> {
          List<String> scrape = api.get("/metrics").body().lines().toList();
          List<String> names =
              scrape.stream()
                  .filter(line -> line.startsWith("# TYPE "))
                  .map(line -> line.split(" ")[2])
                  .toList();
          PublicNames.of("metrics").values().forEach(some -> assertThat(names).containsAll(some));
          PublicNames.of("labels")
              .forEach(
                  (metric, labels) ->
                      assertThat(scrape)
                          .filteredOn(line -> line.startsWith(metric + "{"))
                          .isNotEmpty()
                          .allMatch(
                              line -> labels.stream().allMatch(l -> line.contains(l + "=\""))));
        });
  }

  private static void assertFields(JsonNode object, List<String> fields) {
    assertThat(object.fieldNames()).toIterable().startsWith(fields.toArray(String[]::new));
  }
}
