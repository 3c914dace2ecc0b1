package org.rtstream.promises;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Messages;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Configuration;
import org.rtstream.web.http.WebSettings;

/** What was released stays, as far as that shows without a daemon; see also {@link ProgramsIT}. */
class ProgramsTest {
  @Test
  void commands_keepTheirFlags() {
    PublicNames.of("flags")
        .forEach(
            (command, flags) -> {
              Cli help = Cli.run(command, "--help");
              assertThat(help.status()).as(command).isZero();
              // A description may mention a flag, so only the table's left column counts.
              assertThat(
                      help.out()
                          .lines()
                          .filter(line -> line.matches(" {2,6}-.*"))
                          .flatMap(
                              line -> Stream.of(line.strip().split(" {2}")[0].split("[=, \\[]+"))))
                  .as(command)
                  .containsAll(flags);
            });
  }

  @Test
  void settings_keepTheirKeysAndChoices() {
    assertThat(complaints("renewal.volatilty", 1)).contains("is not a setting");
    assertThat(complaints("service.tokens[].prefix", 1)).contains("is not a setting");
    assertThat(complaints("absent-days", "nil")).contains("\"nil\"");
    PublicNames.of("settings")
        .forEach(
            (section, names) -> {
              for (String name : names) {
                String[] choice = (section.equals(".") ? name : section + "." + name).split("=");
                String complaints = complaints(choice[0], choice.length > 1 ? choice[1] : 1);
                assertThat(complaints).as(choice[0]).doesNotContain("is not a setting");
                if (choice.length > 1) {
                  assertThat(complaints).as(choice[0]).doesNotContain('"' + choice[1] + '"');
                }
              }
            });
  }

  /** What is said of settings that hold this one value. */
  private static String complaints(String path, Object value) {
    String[] keys = path.split("\\.");
    Map<String, Object> tree = Map.of();
    for (int i = keys.length - 1; i >= 0; i--) {
      Object inner = tree.isEmpty() ? value : tree;
      tree = Map.of(keys[i].replace("[]", ""), keys[i].endsWith("[]") ? List.of(inner) : inner);
    }
    try {
      // Some keys are named after the signals that one model declares.
      String model =
          path.endsWith(".removed") ? "sitr" : path.contains(".active_") ? "seir-detection" : null;
      Configuration configuration =
          Configuration.of(tree, model == null ? Map.of() : Map.of("model", model));
      FeedOptions.from(configuration.section("feed"));
      Section service = configuration.section("service");
      ServiceSettings.read(service);
      WebSettings.read(service, Map.of());
      service.check();
    } catch (InputException e) {
      return e.getMessage();
    }
    if (!path.startsWith("scenarios.")) {
      return "";
    }
    String yaml = "scenarios: {NAME: [{" + keys[keys.length - 1] + ": 1}]}";
    Path feed = Scratch.file("feed.csv", "date,cases\n2024-03-01,1\n");
    return Cli.run("forecast", feed, "--config", Scratch.file("settings.yaml", yaml)).err();
  }

  @Test
  void filesAndOutput_keepTheirColumnsInOrder(@TempDir Path folder) throws IOException {
    Path feed = folder.resolve("feed.csv");
    Cli.run("simulate", "--days", 70, "--out", folder);
    Map<String, Cli> commands =
        Map.of(
            "estimate",
            Cli.run("estimate", feed, "--alerts", folder.resolve("alerts.csv")),
            "forecast",
            Cli.run("forecast", feed, "--out", folder),
            "evaluate",
            Cli.run("evaluate", feed),
            "hubverse",
            Cli.run("forecast", feed, "--format", "hubverse"));

    PublicNames.of("output")
        .forEach((command, columns) -> assertHeader(commands.get(command).out(), columns));
    for (var file : PublicNames.of("file").entrySet()) {
      assertHeader(Files.readString(folder.resolve(file.getKey())), file.getValue());
    }
  }

  static void assertHeader(String csv, List<String> columns) {
    assertThat(csv.lines().findFirst().orElse("").split(","))
        .startsWith(columns.toArray(String[]::new));
  }

  @Test
  void messages_keepTheirFields() {
    Messages messages = new Messages(Configuration.defaults().extraSignals());
    for (String field : PublicNames.of("message").get("fields")) {
      var message = (ObjectNode) Api.json("{\"region\":\"A\",\"date\":\"2024-03-01\",\"icu\":1}");
      if (!message.has(field)) {
        message.putNull(field);
      }
      assertThat(messages.parse(message.toString().getBytes(UTF_8), LocalDate.MAX)).isNotEmpty();
    }
  }

  /** Equal signatures are what a client that was compiled against the release links to. */
  @Test
  void library_keepsItsSignatures() throws ClassNotFoundException {
    List<String> promised = PublicNames.lines("library.txt");
    List<String> present = new ArrayList<>();
    for (String line : promised) {
      if (line.matches(".* (class|record|enum|interface) .*")) {
        Class<?> type = Class.forName(line.substring(line.lastIndexOf(' ') + 1));
        present.add(type.toGenericString());
        Stream.of(type.getConstructors()).map(Constructor::toGenericString).forEach(present::add);
        Stream.of(type.getMethods()).map(Method::toGenericString).forEach(present::add);
        Stream.of(type.getFields()).map(Field::toGenericString).forEach(present::add);
      }
    }
    assertThat(present).containsAll(promised);
    assertThat(RuntimeException.class).isAssignableFrom(InputException.class);
  }
}
