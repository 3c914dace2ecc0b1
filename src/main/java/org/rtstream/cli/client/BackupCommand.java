package org.rtstream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.Callable;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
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
    name = "backup",
    description = "Save a daemon's counts, alerts, archive and audit log to a file.")
public final class BackupCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "Replaced only by a complete backup; gzipped if it ends in .gz.")
  Path file = Path.of("");

  @Mixin UrlFlag url = new UrlFlag();

  @Override
  public Integer call() throws InterruptedException {
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    JsonNode summary;
    try (ProgressMeter unused = new ProgressMeter("saving", 0, err)) {
      summary = save(url.client());
    } catch (NoSuchFileException | AccessDeniedException e) {
      throw new InputException(file + ": its folder does not exist, or may not be written", e);
    } catch (IOException e) {
      throw new IllegalStateException(
          "the backup failed (" + e.getMessage() + "), and " + file + " is as it was", e);
    }
    if (!summary.path("caught_up").asBoolean()) {
      err.println(
          "warning: the filter is behind, so records that came straight through Kafka may be"
              + " missing");
    }
    err.println(file + " has " + describe(summary));
    return 0;
  }

  static String describe(JsonNode summary) {
    return summary.path("counts")
        + " counts of "
        + summary.path("series")
        + " series, and "
        + summary.path("alerts")
        + " alerts";
  }

  /** Gzipped or not. */
  static BufferedReader open(Path backup) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(backup));
    in.mark(1);
    boolean packed = in.read() == 0x1F;
    in.reset();
    return new BufferedReader(
        new InputStreamReader(packed ? new GZIPInputStream(in, 1 << 16) : in, UTF_8));
  }

  private JsonNode save(DaemonClient daemon) throws IOException, InterruptedException {
    boolean exists = Files.exists(file);
    if (exists && !Files.isRegularFile(file)) {
      throw new InputException(file + " is not a regular file; name the file to write");
    }
    Path target = exists ? file.toRealPath() : file.toAbsolutePath();
    Path partial =
        Files.createTempFile(requireNonNull(target.getParent()), ".rtstream-backup", ".part");
    partial.toFile().deleteOnExit();
    try {
      try (InputStream in = daemon.open("backup");
          OutputStream plain = Files.newOutputStream(partial);
          OutputStream out =
              file.toString().endsWith(".gz") ? new GZIPOutputStream(plain, 1 << 16) : plain) {
        in.transferTo(out);
      }
      JsonNode summary;
      try (BufferedReader saved = open(partial);
          FileChannel disk = FileChannel.open(partial, StandardOpenOption.WRITE)) {
        summary = BackupFile.verify(saved);
        disk.force(true);
      } catch (InputException e) {
        throw new IOException(e.getMessage(), e);
      }
      Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      return summary;
    } finally {
      Files.deleteIfExists(partial);
    }
  }
}
