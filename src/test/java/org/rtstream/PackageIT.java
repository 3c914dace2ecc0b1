package org.rtstream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;

/** What {@code mvn package} gives a user. */
class PackageIT {
  @TempDir Path folder;

  @Test
  void theArchive_runsFromAnywhere() throws IOException {
    assumeTrue(System.getProperty("quick") == null, "needs a build without -Dquick");
    String name = run("./rtstream", "--version").strip().replace(' ', '-');
    Path home = Files.createDirectory(folder.resolve("with a space"));
    run(Needs.tool("tar"), "xzf", Path.of("target", name + ".tar.gz"), "-C", home);
    Path link = Files.createSymbolicLink(folder.resolve("rt"), home.resolve(name + "/rtstream"));
    run(link, "simulate", "--days", 50, "--out", folder);
    assertThat(run(link, "estimate", folder.resolve("feed.csv")))
        .contains(Cli.run("estimate", folder.resolve("feed.csv")).out());
  }

  @Test
  void theLauncher_addsTheJarsOfALoginModule() throws IOException {
    Path source =
        Files.writeString(
            folder.resolve("Login.java"),
            "public class Login { static { System.err.println(\"found\"); System.exit(0); } }");
    run(Path.of(System.getProperty("java.home"), "bin", "javac"), source);
    Path client =
        Files.writeString(
            folder.resolve("client"),
            "security.protocol=SASL_PLAINTEXT\n"
                + "sasl.mechanism=PLAIN\n"
                + "sasl.jaas.config=Login required;");
    Path feed = Files.writeString(folder.resolve("feed.csv"), "date,cases\n2024-03-01,1\n");
    try (ServerSocket broker = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(
              run(
                  "env",
                  "RTSTREAM_CLASSPATH=" + folder,
                  "./rtstream",
                  "push",
                  feed,
                  "--kafka-config",
                  client,
                  "--bootstrap-servers",
                  "127.0.0.1:" + broker.getLocalPort()))
          .contains("found");
    }
  }

  /** Java 17 never compiles a method that waited for the compiler when its class was saved. */
  @Test
  void theLauncher_savesClassesWithTheCompilerOff() throws IOException {
    Path calls = folder.resolve("calls");
    Path java = Files.createDirectory(folder.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho \"$*\" >>'" + calls + "'\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Path launcher = Files.copy(Path.of("rtstream"), folder.resolve("rtstream"));
    run("env", "JAVA_HOME=" + folder, "sh", launcher, "--version");
    assertThat(Files.readAllLines(calls))
        .filteredOn(call -> call.contains("-XX:ArchiveClassesAtExit"))
        .singleElement()
        .asString()
        .contains("-Xint");
  }

  @Test
  void theManualsExample_estimatesWithoutKafka() throws IOException {
    String page = Files.readString(Path.of("docs/library.md"));
    Path source = folder.resolve("Example.java");
    Files.writeString(source, page.split("```java\n")[1].split("```")[0]);
    Files.copy(Path.of("target/rtstream.jar"), folder.resolve("rtstream.jar"));
    String classPath;
    try (Stream<Path> jars = Files.list(Path.of("target/lib"))) {
      classPath =
          Stream.concat(jars, Stream.of(folder.resolve("rtstream.jar")))
              .filter(jar -> !jar.getFileName().toString().startsWith("kafka"))
              .map(Path::toString)
              .collect(Collectors.joining(File.pathSeparator));
    }
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    String[] words = run(java, "-cp", classPath, source).strip().split(" ", 3);

    // Growth of 0.05 a day, with influenza's generation time of 2.8 days (sd 1.3)
    double implied = Math.pow(1 + 0.05 * 1.3 * 1.3 / 2.8, Math.pow(2.8 / 1.3, 2));
    assertThat(words[0]).isEqualTo("2024-02-09");
    assertThat(Double.parseDouble(words[1])).isCloseTo(implied, within(0.07));
    assertThat(words[2]).contains("growing");
  }

  private static String run(Object... command) {
    try (Program program = new Program(Map.of(), Stream.of(command))) {
      assertThat(program.status()).as(program::output).isZero();
      return program.output();
    }
  }
}
