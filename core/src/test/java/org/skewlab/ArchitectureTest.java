package org.skewlab;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.skewlab");

  @Test
  void coreUsesNeitherSparkNorHadoop() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(CORE);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.skewlab.(*)..").should().beFreeOfCycles().check(CORE);
  }

  @Test
  void theCheckerSharesOnlyDataTypesWithTheSolvers() {
    classes()
        .that()
        .resideInAPackage("org.skewlab.check")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "java..",
            "org.jspecify..",
            "org.skewlab.check",
            "org.skewlab.clocknet",
            "org.skewlab.dataflow",
            "org.skewlab.delay",
            "org.skewlab.design",
            "org.skewlab.library",
            "org.skewlab.netlist",
            "org.skewlab.exact")
        .check(CORE);
    noClasses()
        .that()
        .resideOutsideOfPackage("org.skewlab.check")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.skewlab.check")
        .check(CORE);
  }
}
