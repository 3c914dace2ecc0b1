package org.rtstream;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("org.rtstream");

  @Test
  void packages_useOnlyThoseBelowThem() {
    var layers =
        layeredArchitecture().consideringOnlyDependenciesInLayers().withOptionalLayers(true);
    for (String name :
        List.of(
            "signal",
            "settings",
            "assimilation",
            "feed",
            "model",
            "tracking",
            "stream",
            "web",
            "cli")) {
      layers = layers.layer(name).definedBy("org.rtstream." + name + "..");
    }
    layers
        .whereLayer("signal")
        .mayNotAccessAnyLayer()
        .whereLayer("settings")
        .mayNotAccessAnyLayer()
        .whereLayer("assimilation")
        .mayNotAccessAnyLayer()
        .whereLayer("feed")
        .mayOnlyAccessLayers("signal", "settings")
        .whereLayer("model")
        .mayOnlyAccessLayers("signal", "settings", "assimilation")
        .whereLayer("tracking")
        .mayOnlyAccessLayers("signal", "settings", "assimilation", "feed", "model")
        .whereLayer("stream")
        .mayOnlyAccessLayers("signal", "settings", "tracking", "feed")
        .whereLayer("web")
        .mayOnlyAccessLayers("signal", "settings", "stream", "tracking", "feed")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(SOURCE);
  }

  @Test
  void siblingPackages_haveNoCycles() {
    SOURCE.stream()
        .map(type -> type.getPackage().getParent().orElseThrow().getName())
        .distinct()
        .forEach(
            parent -> slices().matching(parent + ".(*)..").should().beFreeOfCycles().check(SOURCE));
  }

  @Test
  void classNames_areUnique() {
    assertThat(topLevel().map(JavaClass::getSimpleName)).doesNotHaveDuplicates();
  }

  @Test
  void packages_fitOnAScreen() {
    assertThat(
            topLevel()
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, classes) -> assertThat(classes).as(name).isLessThanOrEqualTo(18));
  }

  private static Stream<JavaClass> topLevel() {
    return SOURCE.stream()
        .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"));
  }

  @Test
  void engine_hasNoKafkaFilesOrClock() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..assimilation..", "..rtstream.model..", "..tracking..", "..settings..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "java.nio.file..", "java.net..")
        .orShould()
        .callMethod(LocalDate.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .check(SOURCE);
  }
}
