package org.rtstream.cli.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.stream.runtime.Health;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Configuration;
import picocli.CommandLine;

class SettingsWatcherTest {
  private final Path folder = Scratch.folder();
  private final Health health = new Health();
  private final List<Configuration> applied = new ArrayList<>();
  private SettingsWatcher watcher;
  private long nowMs;

  @BeforeEach
  void start() throws IOException {
    write("regions.csv", "region,parent\nA,\na1,A\n");
    write("settings.yaml", "geography: regions.csv\n");
    SettingsFlags flags =
        CommandLine.populateCommand(
            new SettingsFlags(), "--config", folder.resolve("settings.yaml").toString());
    flags.load();
    watcher = new SettingsWatcher(flags);
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private void look(int times) {
    IntStream.range(0, times).forEach(time -> watcher.look(nowMs += 1000, applied::add, health));
  }

  @Test
  void namedFile_takesEffectOnce_whenItHasStoppedChanging() throws IOException {
    look(3);
    write("regions.csv", "region,parent\nA,\n");
    look(1);
    write("regions.csv", "region,parent\nA,\na1,A\na2,A\n");
    look(1);
    assertThat(applied).isEmpty();
    look(3);
    assertThat(applied)
        .singleElement()
        .satisfies(one -> assertThat(one.geography().children("A")).hasSize(2));
  }

  @ParameterizedTest
  @CsvSource({
    "regions.csv,'region,parent|A,a1|a1,A',a1",
    "settings.yaml,'sead: 2',sead",
    "settings.yaml,'',is empty",
    "settings.yaml,'geography: later.csv',later.csv"
  })
  void wrongFile_isRefusedByName_untilItIsMended(String file, String text, String cause)
      throws IOException {
    write(file, text.replace('|', '\n'));
    look(4);
    assertThat(applied).isEmpty();
    assertThat(health.warnings()).singleElement().asString().contains("the old ones stay", cause);
    write(
        text.contains("later") ? "later.csv" : file,
        file.endsWith("csv") || text.contains("later") ? "region\nB\n" : "{}");
    look(4);
    assertThat(applied).hasSize(1);
    assertThat(health.warnings()).isEmpty();
  }
}
