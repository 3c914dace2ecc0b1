package org.rtstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;
import org.rtstream.testing.Receiver;

/** Runs the commands of {@code docs/guide.md}, in which only the addresses are changed. */
class GuideIT {
  @Test
  void theGuide_leadsFromAFileToAnAlert(@TempDir Path folder) throws IOException {
    Needs.tool("curl");
    LocalDate zero = Feeds.daysAgo(50);
    IntUnaryOperator rising = day -> Feeds.growing(day) * (day % 7 == 0 ? 2 : 3);
    Files.writeString(
        folder.resolve("cases.csv"),
        "district,date,confirmed\n"
            + Feeds.rows("north", zero, 0, 50, rising)
            + Feeds.rows("south", zero, 0, 50, day -> 40 + day % 7));
    Files.createSymbolicLink(folder.resolve("rtstream"), Path.of("rtstream").toAbsolutePath());
    String commands =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(Files.readString(Path.of("docs/guide.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining());
    int port = Program.freePort();

    try (Receiver hook = new Receiver((exchange, body) -> 200)) {
      String script =
          "set -e; cd '"
              + folder
              + "'; trap 'kill $(jobs -p); wait' EXIT\n"
              + commands
                  .replace(":8080", ":" + port)
                  .replace("rtstream serve", "rtstream serve --kafka-port 0 --port " + port)
                  .replace("https://hooks.example.org", hook.url(""))
              + "echo finished; wait\n";
      assertThat(script)
          .doesNotContain("example.org")
          .doesNotContainPattern("rtstream (push|backup)(?!.*--url)");
      Program shell =
          new Program(
              Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1"),
              Stream.of(Needs.tool("bash"), "-c", script));
      try {
        shell.awaitOutput(Pattern.compile("(?m)^finished$"));

        assertThat(shell.output())
            .contains(
                "100 new, 0 changed", "local,0,0,0,100,replace", "has 100 counts of 2 series");
        assertThat(folder.resolve("results/report.html")).isNotEmptyFile();
        String link = "http://127.0.0.1:" + port + "/#region=north";
        eventually(
            () ->
                assertThat(hook.taken("/your-secret"))
                    .map(alert -> alert.path("text").asText())
                    .anyMatch(
                        text ->
                            text.matches("Infections in North District are .*growing.* " + link))
                    .anyMatch(text -> text.startsWith("Infections in Alder County")));
      } finally {
        shell.terminate();
      }
    }
  }
}
