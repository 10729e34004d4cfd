package org.cycledb.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import java.util.List;
import java.util.stream.Stream;
import org.cycledb.store.StoreException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data flows one way, and the imports show it. */
class ImportsTest {
  private static final String ROOT = "org.cycledb";

  /** A package may import only those before it. The empty name is the front door's. */
  private static final List<String> LAYERS =
      List.of(
          "support",
          "output",
          "cycle",
          "io",
          "collection",
          "numerics",
          "lanes",
          "formula",
          "orbit",
          "system",
          "table",
          "store",
          "expansion",
          "estimation",
          "thermodynamics",
          "resonance",
          "simulation",
          "fit",
          "dataset",
          "harvest",
          "question",
          "audit",
          "",
          "plot",
          "paper",
          "cli");

  private static String packages(String layer) {
    return layer.isEmpty() ? ROOT : ROOT + "." + layer + "..";
  }

  private static void forbid(String from, Stream<String> to) {
    noClasses()
        .that()
        .resideInAPackage(packages(from))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to.map(ImportsTest::packages).toArray(String[]::new))
        .check(Product.CLASSES);
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(
            Product.CLASSES.stream()
                .map(JavaClass::getPackageName)
                .map(name -> name.replaceFirst("org\\.cycledb\\.?(\\w*).*", "$1"))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(LAYERS);
  }

  @Test
  void theRootHoldsOnlyTheFrontDoorAndItsOptions() {
    assertThat(
            Product.CLASSES.stream()
                .filter(type -> type.getPackageName().equals(ROOT) && type.isTopLevelClass())
                .map(JavaClass::getSimpleName))
        .contains("CycleDatabase")
        .allMatch(name -> name.matches("CycleDatabase|\\w+Options|package-info"));
  }

  @Test
  void importsPointOneWay() {
    for (int i = 0; i < LAYERS.size() - 1; i++) {
      forbid(LAYERS.get(i), LAYERS.stream().skip(i + 1L));
    }
  }

  @Test
  void noPackagesFormACycle() {
    slices()
        .matching("org.(**)")
        .should()
        .beFreeOfCycles()
        // The manual shows it, so it stays above the packages that throw it.
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(), JavaClass.Predicates.type(StoreException.class))
        .check(Product.CLASSES);
  }

  @Test
  void sumsKnowNoDatabaseAndTheStoreNoSystem() {
    forbid("expansion", Stream.of("store", "system", "table"));
    forbid("estimation", Stream.of("store", "table"));
    forbid("resonance", Stream.of("store", "system", "table"));
    forbid("simulation", Stream.of("store"));
    forbid("store", Stream.of("system", "formula"));
  }

  @Test
  void nothingOutsideAKindsPackageKnowsIt() {
    String kinds = ROOT + ".system.*..";
    noClasses()
        .that()
        .resideOutsideOfPackage(kinds)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(kinds)
        .check(Product.CLASSES);
    slices()
        .matching(ROOT + ".system.(*)..")
        .should()
        .notDependOnEachOther()
        .check(Product.CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "store,java.sql..",
    "store.h2,org.h2..",
    "store,org.jdbi..",
    "store,org.flywaydb..",
    "cli,picocli..",
    "cli,org.jline..",
    "plot,org.jfree.."
  })
  void aLibraryServesOnePackage(String layer, String library) {
    noClasses()
        .that()
        .resideOutsideOfPackage(packages(layer))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(Product.CLASSES);
  }
}
