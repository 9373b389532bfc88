package org.sparkbmc;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.sparkbmc");

  private static String[] packages(List<String> names) {
    return names.stream().map(name -> "org.sparkbmc." + name + "..").toArray(String[]::new);
  }

  @Test
  void importsPointOneWay() {
    List<String> order =
        List.of("cli", "ml", "report", "io", "window", "engine", "solver", "linalg");
    for (int layer = 1; layer < order.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(order.subList(layer, layer + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(order.subList(0, layer)))
          .check(MAIN);
    }
  }

  @Test
  void theMathematicsKnowsNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("solver", "linalg")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(MAIN);
  }
}
