package org.msebudget.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The module rules of docs/architecture.md. */
class ArchitectureTest {
  private static final String CORE = "org.msebudget.core..";
  private static final String[] SCHEMAS = {"org.msebudget.schemas..", "org.msebudget.avro.."};

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(
              place -> !place.contains("test-classes") && !place.contains("-tests.jar"))
          .importPackages("org.msebudget");

  private static void only(String module, String... allowed) {
    String[] all = Arrays.copyOf(allowed, allowed.length + 3);
    System.arraycopy(new String[] {module, "java..", "org.jspecify.."}, 0, all, allowed.length, 3);
    classes()
        .that()
        .resideInAPackage(module)
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(all)
        .check(PRODUCT);
  }

  private static void never(String module, String... forbidden) {
    noClasses()
        .that()
        .resideInAPackage(module)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(forbidden)
        .check(PRODUCT);
  }

  @Test
  void theCoreNeedsTheJdkAlone() {
    only(CORE);
  }

  @Test
  void theSchemasNeedAvroAndKafkasClients() {
    only(
        SCHEMAS[0],
        SCHEMAS[1],
        CORE,
        "org.apache.avro..",
        "org.apache.kafka.clients..",
        "org.apache.kafka.common..");
  }

  @Test
  void theShimKnowsNeitherTheTopologyNorTheBroker() {
    never(
        "org.msebudget.shim..",
        "org.msebudget.app..",
        "org.msebudget.cli..",
        "org.msebudget.model..",
        "org.apache.kafka.streams..",
        "kafka..");
  }

  @Test
  void theAppKnowsOnlyTheRecordsOfAShim() {
    never(
        "org.msebudget.app..",
        "org.msebudget.shim..",
        "org.msebudget.cli..",
        "org.msebudget.model..",
        "kafka..");
  }

  @Test
  void theReferenceModelIsCoupledThroughThePublicApiAlone() {
    only("org.msebudget.model..", "org.msebudget.shim", "org.msebudget.core.quantity");
  }

  @Test
  void theFileReaderPublishesThroughThePublicApi() {
    never(
        "org.msebudget.archive.snapshots..",
        "org.msebudget.shim.publish..",
        "org.apache.kafka..",
        SCHEMAS[1]);
  }

  @Test
  void netcdfJavaStaysBehindOneReaderAndOneWriter() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(CdmFormat|NetcdfOutput)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("ucar..")
        .check(PRODUCT);
  }

  @Test
  void theCoresPackagesHaveNoCycle() {
    slices().matching("org.msebudget.core.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }
}
