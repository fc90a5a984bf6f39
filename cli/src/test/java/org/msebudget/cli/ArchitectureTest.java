package org.msebudget.cli;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.annotation.InterfaceAudience;
import org.junit.jupiter.api.Test;

/** The module rules of docs/architecture.md. */
class ArchitectureTest {
  private static final String CORE = "org.msebudget.core..";
  private static final String SHIM = "org.msebudget.shim..";
  private static final String ARCHIVE = "org.msebudget.archive..";
  private static final String APP = "org.msebudget.app..";
  private static final String MONITOR = "org.msebudget.monitor..";
  private static final String MODEL = "org.msebudget.model..";
  private static final String CLI = "org.msebudget.cli..";
  private static final String BROKER = "kafka..";
  private static final String AVRO = "org.apache.avro..";
  private static final String CLIENTS = "org.apache.kafka.clients..";
  private static final String KAFKA_COMMON = "org.apache.kafka.common..";
  private static final String SLF4J = "org.slf4j..";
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
    only(CORE, "jdk.incubator.vector");
  }

  @Test
  void theSchemasNeedAvroAndKafkasClients() {
    only(SCHEMAS[0], SCHEMAS[1], CORE, AVRO, CLIENTS, KAFKA_COMMON, "org.apache.commons.codec..");
  }

  @Test
  void theShimHoldsOnlyWhatAModelLinks() {
    only(SHIM, SCHEMAS[0], SCHEMAS[1], CORE, AVRO, CLIENTS, KAFKA_COMMON, SLF4J, "jdk.net..");
  }

  @Test
  void theArchiveKnowsNeitherTheTopologyNorThePage() {
    never(ARCHIVE, APP, MONITOR, CLI, MODEL, "org.apache.kafka.streams..", BROKER);
  }

  @Test
  void theAppKnowsOnlyTheRecordsOfAShim() {
    never(APP, SHIM, ARCHIVE, MONITOR, CLI, MODEL, BROKER, "com.sun.net.httpserver..");
  }

  @Test
  void theMonitorPublishesNothing() {
    never(MONITOR, SHIM, CLI, MODEL, BROKER, "org.apache.kafka.clients.producer..");
  }

  @Test
  void onlyTheStartOfTheEmbeddedBrokerUsesKafkasPrivateClasses() {
    noClasses()
        .that()
        .haveNameNotMatching("org\\.msebudget\\.cli\\.broker\\.(EmbeddedBroker|BrokerStart)")
        .should()
        .dependOnClassesThat(describe("are private to Kafka", ArchitectureTest::isPrivateToKafka))
        .check(PRODUCT);
  }

  /** Kafka marks each class of its public API. */
  private static boolean isPrivateToKafka(JavaClass type) {
    return type.getBaseComponentType().getName().matches("(kafka|scala|org\\.apache\\.kafka)\\..*")
        && !type.getBaseComponentType()
            .reflect()
            .getNestHost()
            .isAnnotationPresent(InterfaceAudience.Public.class);
  }

  @Test
  void onePackageAloneKnowsTheReleasedForms() {
    noClasses()
        .that()
        .resideOutsideOfPackages("org.msebudget.schemas.released", SCHEMAS[1])
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "org\\.msebudget\\.avro\\.(Snapshot|Fluxes|CodedField|WholeStep|Fragment|RimProfiles"
                + "|PartialStep|StepReference|PendingStep|UnsavedSteps)")
        .check(PRODUCT);
  }

  @Test
  void aClassNameMeansOneThing() {
    Map<String, List<String>> byName =
        PRODUCT.stream()
            .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
            .collect(groupingBy(JavaClass::getSimpleName, mapping(JavaClass::getName, toList())));
    // The public API's, and the topology's last processor.
    assertThat(byName.remove("Run")).hasSize(2);
    assertThat(byName.values().stream().filter(names -> names.size() > 1)).isEmpty();
  }

  @Test
  void theReferenceModelIsCoupledThroughThePublicApiAlone() {
    only(MODEL, "org.msebudget.shim", "org.msebudget.core.quantity");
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
