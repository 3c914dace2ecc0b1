package org.rtstream.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.testing.Program;

/** What can be checked of {@code deploy} without Docker or systemd. */
class DeployFilesIT {
  private static final Path DEPLOY = Path.of("deploy");

  @Test
  void rules_passTheirTests_andEachHasOne() throws IOException {
    succeeds(Needs.tool("promtool"), "check", "config", "deploy/prometheus/prometheus.yml");
    succeeds(Needs.tool("promtool"), "test", "rules", "deploy/prometheus/rules-test.yml");
    List<String> fired =
        yaml("prometheus/rules-test.yml").findParents("exp_alerts").stream()
            .map(test -> test.path("alertname").asText())
            .toList();
    assertThat(yaml("prometheus/rules.yml").findValuesAsText("alert")).hasSameElementsAs(fired);
  }

  @Test
  void alertmanager_takesItsConfigurations_whichRouteAlike() throws IOException {
    succeeds(
        Needs.tool("amtool"),
        "check-config",
        "deploy/alertmanager/alertmanager.yml",
        "deploy/alertmanager/email.yml");
    assertThat(
            List.of(
                yaml("alertmanager/email.yml").path("route"),
                yaml("alertmanager/teams.yml").path("route")))
        .containsOnly(yaml("alertmanager/alertmanager.yml").path("route"));
  }

  @Test
  void compose_publishesOnLoopbackOnly_andMountsWhatExists() throws IOException {
    JsonNode services = yaml("compose.yaml").path("services");
    assertThat(services.findValues("ports").stream().flatMap(JsonNode::valueStream))
        .hasSize(services.size())
        .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
    assertThat(
            services.findValues("volumes").stream()
                .flatMap(JsonNode::valueStream)
                .map(volume -> volume.asText().split(":")[0])
                .filter(source -> source.startsWith(".")))
        .isNotEmpty()
        .allSatisfy(source -> assertThat(DEPLOY.resolve(source)).exists());
    Cli run = Cli.run("simulate", "--days", 20, "--config", DEPLOY.resolve("rtstream.yaml"));
    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void everyCallOfServe_usesFlagsThatItHas() throws IOException {
    String help = Cli.run("serve", "--help").out();
    for (String file : List.of("Dockerfile", "compose.yaml", "rtstream.service")) {
      List<String> flags =
          Files.readAllLines(DEPLOY.resolve(file)).stream()
              .filter(line -> line.matches(".*\\bserve\\b.*"))
              .flatMap(line -> Pattern.compile("--[a-z-]+").matcher(line).results())
              .map(flag -> flag.group() + "=")
              .toList();
      assertThat(flags).as(file).isNotEmpty();
      assertThat(help).as(file).contains(flags);
    }
  }

  private static JsonNode yaml(String file) throws IOException {
    return new YAMLMapper().readTree(DEPLOY.resolve(file).toFile());
  }

  private static void succeeds(Object... command) {
    try (Program program = new Program(Map.of(), Stream.of(command))) {
      assertThat(program.status()).as(program::output).isZero();
    }
  }
}
