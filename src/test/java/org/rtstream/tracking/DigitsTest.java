package org.rtstream.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rtstream.model.Method;
import org.rtstream.model.catalog.Models;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.format.Fingerprint;

/**
 * Pins what every model prints under every method to {@link Settings#ENGINE_VERSION}. A daemon
 * rebuilds its results only when that changes, so digits that moved without it would be mixed with
 * the old ones.
 *
 * <p>To move digits, raise the version and run {@code mvn test -Dtest=DigitsTest -Dpin}. Under the
 * version that is already pinned, that only adds the pins of new models and methods.
 */
class DigitsTest {
  private static final Path FOLDER = Path.of("src/test/resources/org/rtstream/digits");
  private static final Path PINS = FOLDER.resolve("pins.txt");
  private static final String VERSION = "ENGINE_VERSION";

  @Test
  void digits_moveOnlyWithTheEngineVersion() throws IOException {
    Map<String, String> pinned = new LinkedHashMap<>();
    Files.readAllLines(PINS).forEach(line -> pinned.put(line.split(": ")[0], line.split(": ")[1]));
    Map<String, String> printed =
        new LinkedHashMap<>(Map.of(VERSION, "" + Settings.ENGINE_VERSION));
    for (var model : Models.byName().values()) {
      for (Method method : model.methods()) {
        printed.put(model.name() + " " + method.label(), digits(model.name(), method.label()));
      }
    }
    if (System.getProperty("pin") != null) {
      if (Settings.ENGINE_VERSION <= Integer.parseInt(pinned.get(VERSION))) {
        assertThat(printed).as("raise ENGINE_VERSION to move a pin").containsAllEntriesOf(pinned);
      }
      Files.write(
          PINS, printed.entrySet().stream().map(e -> e.getKey() + ": " + e.getValue()).toList());
    } else {
      assertThat(printed)
          .as("if digits are meant to move, raise ENGINE_VERSION and run this test with -Dpin")
          .containsExactlyInAnyOrderEntriesOf(pinned);
    }
  }

  /** The last R for people to read, and a hash of each table without the settings' id. */
  private static String digits(String model, String method) throws IOException {
    Path out = Scratch.folder();
    Path feed = FOLDER.resolve(model + ".csv");
    Path settings = FOLDER.resolve("settings.yaml");
    var rows =
        Cli.run(
                "estimate",
                feed,
                "--config",
                settings,
                "--model",
                model,
                "--method",
                method,
                "--out",
                out)
            .rows();
    var last = rows.get(rows.size() - 1);
    List<String> digits = new ArrayList<>(List.of("R " + last.get("q50")));
    for (String table : List.of("r", "forecast", "states", "parameters")) {
      String text = Files.readString(out.resolve(table + ".csv"));
      digits.add(table + " " + Fingerprint.hex(text.replace(last.get("settings_id"), ""), 8));
    }
    return String.join(", ", digits);
  }
}
