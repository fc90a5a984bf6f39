package org.msebudget.schemas;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;

/** Every schema that this release or an earlier one has written, for users' own consumers. */
public final class WrittenSchemas {
  private WrittenSchemas() {}

  /** Each schema's JSON, by the 16 hexadecimal digits of its fingerprint. */
  public static SortedMap<String, String> all() {
    Path code =
        Path.of(URI.create("" + Wire.class.getProtectionDomain().getCodeSource().getLocation()));
    try (FileSystem jar = Files.isDirectory(code) ? null : FileSystems.newFileSystem(code);
        DirectoryStream<Path> files =
            Files.newDirectoryStream(
                (jar == null ? code : jar.getPath("/")).resolve("org/msebudget/schemas/released"),
                "*.avsc")) {
      SortedMap<String, String> schemas = new TreeMap<>();
      for (Path file : files) {
        schemas.put(file.getFileName().toString().replace(".avsc", ""), Files.readString(file));
      }
      return schemas;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
