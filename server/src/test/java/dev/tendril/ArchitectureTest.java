package dev.tendril;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.tendril");

  @Test
  void packagesFormNoCycle() {
    slices().matching("dev.tendril.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void onlyStorageKnowsRocksDb() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.tendril.storage")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.rocksdb..")
        .check(PRODUCT);
  }
}
