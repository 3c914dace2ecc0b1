package org.rtstream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.settings.InputException;
import org.rtstream.web.backup.BackupFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "restore",
    description = "Put a backup into a daemon, exactly. Doing it again is harmless.")
public final class RestoreCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "What 'rtstream backup' wrote.")
  Path file = Path.of("");

  @Mixin UrlFlag url = new UrlFlag();

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    JsonNode summary;
    PartedWrite write;
    try (ProgressMeter unused = new ProgressMeter("restoring", 0, err)) {
      summary = verify();
      DaemonClient daemon = url.client();
      write = new PartedWrite(daemon, BackupFile.MEDIA_TYPE, Map.of());
      try (BufferedReader lines = BackupCommand.open(file)) {
        send(lines, write, DaemonFeed.ask(daemon));
      }
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": there is no such file", e);
    } catch (IOException e) {
      throw new InputException(file + " cannot be read, or is cut short: " + e.getMessage(), e);
    }
    write.report(err);
    err.println("Kafka has the backup's " + BackupCommand.describe(summary));
    return 0;
  }

  private JsonNode verify() throws IOException {
    try (BufferedReader lines = BackupCommand.open(file)) {
      return BackupFile.verify(lines);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage() + "; nothing was restored", e);
    }
  }

  /** Each part repeats the header. It ends with a series if it can, as half of one might alert. */
  private static void send(BufferedReader lines, PartedWrite write, DaemonFeed limits)
      throws IOException, InterruptedException {
    byte[] header = (lines.readLine() + "\n").getBytes(UTF_8);
    ByteArrayOutputStream part = new ByteArrayOutputStream();
    part.writeBytes(header);
    boolean withinSeries = false;
    for (String line = lines.readLine();
        line != null && !BackupFile.isTrailer(line);
        line = lines.readLine()) {
      byte[] bytes = (line + "\n").getBytes(UTF_8);
      if (part.size() + bytes.length
          > (withinSeries ? limits.maxBodyBytes() : limits.partBytes() / 2)) {
        write.send("backup", part.toByteArray(), true);
        part.reset();
        part.writeBytes(header);
      }
      part.writeBytes(bytes);
      withinSeries = BackupFile.isCount(line);
    }
    write.send("backup", part.toByteArray(), false);
  }
}
