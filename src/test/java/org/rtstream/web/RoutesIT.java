package org.rtstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.web.read.RegionRow;

/** The routes of one open daemon. Each test has regions of its own. */
class RoutesIT {
  private static final String ROUTE = "/api/v1/observations";
  private static final LocalDate ZERO = Feeds.daysAgo(40);
  private static TestDaemon daemon;
  private static Api api;

  @BeforeAll
  static void start() {
    daemon =
        TestDaemon.start(TestDaemon.NO_SMOOTHER + "service: {max-body-mb: 1, max-series: 500}");
    api = daemon.api();
  }

  @AfterAll
  static void stop() {
    daemon.close();
  }

  private static String feed(String region) {
    return Feeds.HEADER + Feeds.rows(region, ZERO, 0, 40, Feeds::growing);
  }

  private static void assertRefused(HttpResponse<String> answer, int status, String reason) {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    assertThat(Api.json(answer.body()).path("error").asText()).contains(reason);
  }

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @Test
  void post_acceptsTheGoodRows_andListsTheBadOne() {
    JsonNode receipt =
        Api.json(
            api.post(Feeds.HEADER + Feeds.rows("Mostly", ZERO, 0, 30, Feeds::waves) + "Mostly,,7\n")
                .body());
    assertThat(receipt.path("accepted").asInt()).isEqualTo(30);
    assertThat(receipt.path("rejections")).hasSize(1);
    assertThat(receipt.at("/rejections/0/line").asInt()).isEqualTo(32);
    assertThat(receipt.at("/rejections/0/reason").asText()).contains("date");
    eventually(() -> assertThat(api.rows("observations?region=Mostly")).hasSize(30));
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "lines", "xlsx", "gzip", "form", "mapped"})
  void post_takesEveryForm(String form) throws IOException {
    Stream<String> messages =
        IntStream.range(0, 40)
            .mapToObj(day -> Feeds.message(form, ZERO.plusDays(day), Feeds.growing(day)));
    byte[] body =
        switch (form) {
          case "json" -> messages.collect(Collectors.joining(",", "[", "]")).getBytes(UTF_8);
          case "lines" -> messages.collect(Collectors.joining("\n")).getBytes(UTF_8);
          case "xlsx" -> workbook(form);
          case "gzip" -> gzip(feed(form));
          case "form" ->
              ("--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f.csv\"\r\n\r\n"
                      + feed(form)
                      + "\r\n--b--\r\n")
                  .getBytes(UTF_8);
          default ->
              feed(form)
                  .replace("region,date,cases", "date;x")
                  .replace(form + ",", "")
                  .replace(',', ';')
                  .getBytes(UTF_8);
        };
    // The second type is what curl sends when none is named.
    String type =
        form.equals("form")
            ? "multipart/form-data; boundary=b"
            : "application/x-www-form-urlencoded";
    var answer =
        api.send(
            "POST",
            ROUTE + (form.equals("mapped") ? "?region=mapped&column=cases=x" : ""),
            body,
            "Content-Type",
            type);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    api.awaitTable("estimates?region=" + form, daemon.estimate(feed(form)));
  }

  private static byte[] workbook(String region) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("counts");
      List<String> lines = feed(region).lines().toList();
      for (int cell = 0; cell < 3 * lines.size(); cell++) {
        sheet.value(cell / 3, cell % 3, lines.get(cell / 3).split(",")[cell % 3]);
      }
    }
    return bytes.toByteArray();
  }

  @Test
  void postedNull_withdraws() {
    api.push(feed("Null"));
    api.push(Feeds.message("Null", ZERO.plusDays(39), null));
    api.awaitTable(
        "estimates?region=Null",
        daemon.estimate(Feeds.HEADER + Feeds.rows("Null", ZERO, 0, 39, Feeds::growing)));
  }

  @Test
  void singleMessages_areStoredAsSent_andTheirExportRestoresThem() {
    List<String> messages =
        List.of(
            "{\"region\":\"Kept\",\"disease\":\"rsv\",\"date\":\"2024-03-03\",\"age\":\"0-4\",\"days\":7,\"cases\":70}",
            "{\"region\":\"Kept\",\"disease\":\"rsv\",\"date\":\"2024-03-03\",\"age\":\"5+\",\"days\":7,\"cases\":7.5}",
            "{\"region\":\"Kept\",\"date\":\"2024-03-03\",\"reported_on\":\"2024-03-04\",\"cases\":5}",
            "{\"region\":\"Kept\",\"date\":\"2024-03-03\",\"reported_on\":\"2024-03-05\",\"cases\":9}",
            "{\"region\":\"Kept\",\"date\":\"2024-03-04\",\"deaths_total\":120,\"icu\":-1}");
    messages.forEach(api::push);
    Function<String, String> export = region -> api.get(ROUTE + "?region=" + region).body();
    eventually(
        () ->
            assertThat(Api.json(export.apply("Kept")))
                .containsExactlyInAnyOrderElementsOf(messages.stream().map(Api::json).toList()));
    String copy = export.apply("Kept").replace("Kept", "Copy");
    Cli push = Cli.run("push", Scratch.file("backup.json", copy), "--url", api.url());
    assertThat(push.status()).as(push.err()).isZero();
    eventually(() -> assertThat(export.apply("Copy")).isEqualTo(copy));
  }

  @Test
  void limits_getAClearRefusal() throws IOException {
    String large = Feeds.HEADER + "Large,2024-01-01,1\n".repeat(60_000);
    assertRefused(api.send("POST", ROUTE, gzip(large)), 413, "once unpacked");
    var zip = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(zip)) {
      out.putNextEntry(new ZipEntry("large.csv"));
      out.write(large.getBytes(UTF_8));
    }
    assertRefused(api.send("POST", ROUTE, zip.toByteArray()), 413, "once unpacked");
    assertRefused(api.post(large), 413, "max-body-mb");
    assertRefused(api.post("[".repeat(5000)), 400, "nest");
    assertRefused(api.post(""), 400, "empty");
    String typo = Feeds.rows("Typo", ZERO.minusYears(100), 0, 1, day -> 3);
    assertThat(Api.json(api.post(feed("Typo") + typo).body()).at("/rejections/0/reason").asText())
        .contains("mistyped");
    api.awaitTable("estimates?region=Typo", daemon.estimate(feed("Typo")));
    assertRefused(api.post(Feeds.HEADER + typo), 400, "mistyped");
    assertRefused(
        api.post(
            IntStream.range(0, 501)
                .mapToObj(i -> "Many" + i + ",2024-01-01,1\n")
                .collect(Collectors.joining("", Feeds.HEADER, ""))),
        400,
        "max-series");
    assertRefused(api.get("/api/v1/estimates?regoin=A"), 400, "did you mean \"region\"");
    assertRefused(api.get("/api/v1/estimates?from=yesterday"), 400, "2024-03-01");
    assertThat(api.rows("regions?region=Large&region=Many1")).isEmpty();
  }

  @Test
  void aQueryThatCannotBeDecoded_isRefused_andDeletesNothing() throws IOException {
    api.push(feed("Spared"));
    eventually(() -> assertThat(api.rows("regions?region=Spared")).hasSize(1));

    for (String query : List.of("disease=50%+sample", "disease=M%FCnchen", "disease=%-1", "=flu")) {
      assertThat(raw("DELETE /api/v1/regions?region=Spared&" + query, "localhost"))
          .startsWith("HTTP/1.1 400");
    }
    assertRefused(
        api.send("DELETE", "/api/v1/regions/Spared?region=B", new byte[0]), 400, "region");
    assertRefused(api.get("/api/v1/estimates?to=2024-03-01&to=2024-03-02"), 400, "one value");
  }

  @Test
  void theQuery_isUtf8_whateverTheBodyIs() {
    byte[] body = ("date,cases\n" + ZERO + ",3\n").getBytes(UTF_8);
    api.send(
        "POST",
        ROUTE + "?region=M%C3%BCnchen",
        body,
        "Content-Type",
        "text/csv; charset=ISO-8859-1");

    eventually(
        () -> assertThat(api.rows("regions")).anyMatch(row -> row.get("region").equals("München")));
  }

  @Test
  void head_hasTheStatusOfGet() {
    assertThat(api.send("HEAD", "/api/v1/estimates?regoin=A", new byte[0]).statusCode())
        .isEqualTo(400);
    assertThat(api.send("HEAD", "/readyz", new byte[0]).statusCode()).isEqualTo(200);
  }

  /** Sends a request line that no URI can hold. */
  private static String raw(String request, String host) throws IOException {
    try (Socket socket = new Socket(api.url().getHost(), api.url().getPort())) {
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  @Test
  void foreignPage_canNeitherWriteNorRebindAName() throws IOException {
    assertRefused(
        api.post(feed("Foreign"), "Origin", "https://elsewhere.example"), 403, "another origin");
    assertRefused(api.post(feed("Foreign"), "Origin", "null"), 403, "another origin");
    assertThat(api.post(feed("Own"), "Origin", api.url().toString()).statusCode()).isEqualTo(200);
    assertThat(raw("GET /api/v1/regions", "elsewhere.example")).startsWith("HTTP/1.1 403");
  }

  @Test
  void oddName_staysText() {
    String name = "=1+1 <b>\"Île/東京\\\", &x?%";
    String feed = feed(name).replace("'=", "=");
    api.push(feed);
    String selection = "?region=" + Api.encode(name);
    api.awaitTable("estimates" + selection, daemon.estimate(feed));
    assertThat(api.rows("regions" + selection).get(0)).containsEntry("region", "'" + name);
    assertThat(Api.json(api.get("/api/v1/regions" + selection).body()).at("/0/region").asText())
        .isEqualTo(name);
    assertThat(
            api.metric(
                "rtstream_r{disease=\"\",region=\""
                    + name.replace("\\", "\\\\").replace("\"", "\\\"")
                    + "\"}"))
        .isGreaterThan(1);
    assertThat(api.send("DELETE", "/api/v1/regions" + selection, new byte[0]).statusCode())
        .isEqualTo(202);
    eventually(() -> assertThat(api.rows("regions" + selection)).isEmpty());
  }

  @Test
  void metrics_agreeWithTheTables_andAreAllDocumented() throws IOException {
    api.push(feed("Gauged"));
    String labels = "{disease=\"\",region=\"Gauged\"}";
    eventually(() -> assertThat(api.metric("rtstream_alert_state" + labels)).isEqualTo(1));
    Map<String, String> row = api.rows("regions?region=Gauged").get(0);
    Map.of(
            "r",
            "q50",
            "r_lower",
            "q025",
            "r_upper",
            "q975",
            "p_above_1",
            "p_above_1",
            "data_age_days",
            "data_age_days")
        .forEach(
            (gauge, column) ->
                assertThat(api.metric("rtstream_" + gauge + labels))
                    .isEqualTo(Double.parseDouble(row.get(column))));
    assertThat(
            api.rows(
                "estimates?region=Gauged&from=" + ZERO.plusDays(3) + "&to=" + ZERO.plusDays(5)))
        .hasSize(3);
    String scrape = api.get("/metrics").body();
    assertThat(scrape)
        .contains("\nkafka_stream_", "\njvm_memory_used_bytes", "\nrtstream_update_seconds_bucket");
    assertThat(Files.readString(Path.of("docs/api.md")))
        .contains(
            scrape
                .lines()
                .filter(line -> line.startsWith("# TYPE rtstream_") && !line.contains("_max "))
                .map(line -> "`" + line.split(" ")[2] + "`")
                .toList());
  }

  @Test
  void openApi_describesEveryRoute_andTheirColumns() {
    JsonNode description = Api.json(api.get("/api/v1/openapi.json").body());
    List<String> described = new ArrayList<>();
    description
        .path("paths")
        .properties()
        .forEach(
            path ->
                path.getValue()
                    .fieldNames()
                    .forEachRemaining(
                        method ->
                            described.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey())));
    assertThat(daemon.web().routes()).containsAll(described);
    assertThat(described)
        .containsAll(
            daemon.web().routes().stream().filter(route -> route.contains(" /api/")).toList());
    Map.of(
            "Estimate",
            Estimate.COLUMNS,
            "Forecast",
            Forecast.COLUMNS,
            "Alert",
            Alert.COLUMNS,
            "Region",
            RegionRow.LAYOUT.columns())
        .forEach(
            (name, columns) ->
                assertThat(
                        description.at("/components/schemas/" + name + "/properties").fieldNames())
                    .toIterable()
                    .hasSameElementsAs(columns));
  }

  @Test
  void tokens_limitWritesAndReads() {
    try (TestDaemon closed =
        TestDaemon.start(
            TestDaemon.NO_SMOOTHER
                + """
                service:
                  closed-reads: true
                  tokens:
                    - {token: everything-1}
                    - {token: bavaria-22, name: Munich, region-prefix: DE-BY}
                    - {token: readers-333, read-only: true}
                """)) {
      Api guarded = closed.api();
      Function<String, String[]> as = token -> new String[] {"Authorization", "Bearer " + token};
      assertRefused(guarded.post(feed("DE-BE")), 401, "needs a token");
      assertRefused(guarded.post(feed("DE-BE"), as.apply("everything-2")), 401, "not known");
      assertRefused(guarded.post(feed("DE-BE"), as.apply("readers-333")), 403, "only read");
      assertRefused(
          guarded.post(
              feed("DE-BY-9") + Feeds.rows("DE-BE", ZERO, 0, 1, day -> 1), as.apply("bavaria-22")),
          403,
          "nothing was changed");
      assertThat(guarded.post(feed("DE-BY-1"), as.apply("bavaria-22")).statusCode()).isEqualTo(200);
      assertThat(guarded.post(feed("DE-BE"), as.apply("everything-1")).statusCode()).isEqualTo(200);
      eventually(
          () ->
              assertThat(
                      Api.json(guarded.get("/api/v1/alerts", as.apply("readers-333")).body())
                          .findValuesAsText("region"))
                  .containsOnly("DE-BE", "DE-BY-1"));
      for (String table : List.of("regions", "estimates", "observations", "forecasts", "alerts")) {
        assertRefused(guarded.get("/api/v1/" + table), 401, "needs a token");
        eventually(
            () ->
                assertThat(
                        Api.json(guarded.get("/api/v1/" + table, as.apply("bavaria-22")).body())
                            .findValuesAsText("region"))
                    .containsOnly("DE-BY-1"));
      }
      assertRefused(
          guarded.send("DELETE", "/api/v1/regions/DE-BE", new byte[0], as.apply("bavaria-22")),
          403,
          "DE-BY");
      JsonNode log = Api.json(guarded.get("/api/v1/writes", as.apply("readers-333")).body());
      assertThat(log.findValuesAsText("sender")).containsExactly("token 1", "Munich");
      assertThat(Api.json(guarded.get("/api/v1/writes", as.apply("bavaria-22")).body()))
          .containsExactly(log.get(1));
      String undo = "/api/v1/writes/" + log.at("/0/id").asText() + "/undo";
      assertRefused(
          guarded.send("POST", undo, new byte[0], as.apply("bavaria-22")), 404, "no write");
      assertRefused(guarded.get("/api/v1/backup", as.apply("bavaria-22")), 403, "all regions");
      assertThat(
              Api.json(
                      guarded
                          .get("/api/v1/regions?known_on=" + Instant.now(), as.apply("bavaria-22"))
                          .body())
                  .findValuesAsText("region"))
          .containsExactly("DE-BY-1");
      assertRefused(guarded.get("/metrics", as.apply("bavaria-22")), 403, "all regions");
      assertThat(guarded.get("/readyz").statusCode()).isEqualTo(200);
    }
  }
}
