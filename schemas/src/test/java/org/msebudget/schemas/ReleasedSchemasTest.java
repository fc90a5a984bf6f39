package org.msebudget.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaFormatter;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

/** What any release has written, every later one must read. */
class ReleasedSchemasTest {
  private static final Path RESOURCES = Path.of("src/main/resources/org/msebudget/schemas");

  private static List<Schema> current() throws Exception {
    List<Schema> schemas = new ArrayList<>();
    try (Stream<Path> files =
        Files.list(Path.of("target/generated-sources/avro/org/msebudget/avro"))) {
      for (Path file : files.toList()) {
        String name = file.getFileName().toString().replace(".java", "");
        schemas.add(RecordClasses.MODEL.getSchema(Class.forName("org.msebudget.avro." + name)));
      }
    }
    return schemas;
  }

  /** With -Dmsebudget.keepSchemas=true it adds those that are new. */
  @Test
  void everySchemaThatIsWrittenIsKept() throws Exception {
    assertThat(current()).hasSizeGreaterThan(20);
    for (Schema schema : current()) {
      Path kept =
          RESOURCES.resolve(Wire.resource(SchemaNormalization.parsingFingerprint64(schema)));
      if (Boolean.getBoolean("msebudget.keepSchemas") && !Files.exists(kept)) {
        Files.writeString(kept, SchemaFormatter.format("json/inline", schema) + "\n");
      }
      assertThat(kept)
          .as("%s is new; test with -Dmsebudget.keepSchemas=true", schema.getName())
          .exists();
    }
  }

  @Test
  void everyKeptSchemaIsUnchangedAndCanBeReadToday() throws IOException {
    try (Stream<Path> files = Files.list(RESOURCES.resolve("released"))) {
      for (Path file : files.toList()) {
        Schema written = new Schema.Parser().parse(file.toFile());
        assertThat(
                RESOURCES.resolve(Wire.resource(SchemaNormalization.parsingFingerprint64(written))))
            .isEqualTo(file);
        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(
                        RecordClasses.schema(written), written)
                    .getResult()
                    .getIncompatibilities())
            .as(written.getName())
            .isEmpty();
      }
    }
  }

  @Test
  void everyRecordAndFieldIsDocumented() throws Exception {
    for (Schema schema : current()) {
      assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
      schema.getFields().forEach(field -> assertThat(field.doc()).as(field.name()).isNotBlank());
    }
  }
}
