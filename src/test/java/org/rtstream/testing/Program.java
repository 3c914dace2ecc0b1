package org.rtstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rtstream.stream.runtime.Ports;
import org.rtstream.web.http.WebSettings;

/** A real process, with its output in a file. */
public final class Program implements AutoCloseable {
  /** Another build can be measured with {@code -Dlauncher=PATH}. */
  private static final String LAUNCHER =
      Path.of(System.getProperty("launcher", "rtstream")).toAbsolutePath().toString();

  private static final Pattern READY = Pattern.compile("ready at (\\S+) with Kafka at (\\S+)");

  private final Path log = Scratch.folder().resolve("output");
  private final Process process;

  public Program(Map<String, String> environment, Stream<?> command) {
    ProcessBuilder builder = new ProcessBuilder(command.map(String::valueOf).toList());
    builder.environment().remove(WebSettings.TOKEN_VARIABLE);
    builder.environment().putAll(environment);
    try {
      process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Scratch.closeAtExit(this);
  }

  /** Starts {@code ./rtstream}. */
  public static Program rtstream(Map<String, String> environment, Object... args) {
    return new Program(environment, Stream.concat(Stream.of(LAUNCHER), Stream.of(args)));
  }

  /** A port that was free a moment ago. */
  public static int freePort() {
    return Ports.free(InetAddress.getLoopbackAddress(), 0, "");
  }

  /** Waits until {@code serve} is ready. */
  public Api api() {
    return new Api(URI.create(awaitOutput(READY).group(1)));
  }

  /** The brokers of {@code serve}, once it is ready. */
  public String kafka() {
    return awaitOutput(READY).group(2);
  }

  public Matcher awaitOutput(Pattern wanted) {
    eventually(
        () ->
            assertThat(!process.isAlive() || wanted.matcher(output()).find())
                .as(this::output)
                .isTrue());
    Matcher found = wanted.matcher(output());
    assertThat(found.find()).as(this::output).isTrue();
    return found;
  }

  /** Standard output and error so far. */
  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  public double cpuSeconds() {
    return process.info().totalCpuDuration().orElseThrow().toMillis() / 1000.0;
  }

  /** Waits for the end, and returns the exit status. */
  public int status() {
    return process.onExit().orTimeout(15, TimeUnit.MINUTES).join().exitValue();
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int terminate() {
    process.destroy();
    return status();
  }

  /** As {@code kill -9}. */
  @Override
  public void close() {
    process.destroyForcibly();
    status();
  }
}
