package org.skewlab.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses JOBS =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.skewlab.jobs");

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.skewlab.jobs.(*)..").should().beFreeOfCycles().check(JOBS);
  }

  @Test
  void whatSolveAndWorkersRunNeedsNeitherSparkNorHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage("..jobs.trial", "..jobs.worker", "..jobs.suite", "..jobs.yaml")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "scala..")
        .check(JOBS);
  }
}
