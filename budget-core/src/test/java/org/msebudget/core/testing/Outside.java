package org.msebudget.core.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** What tests need beyond Java and Maven. A test that lacks it is skipped, and says so. */
public final class Outside {
  private Outside() {}

  /** The root of the checkout. */
  public static Path root() {
    return Path.of(System.getProperty("msebudget.root"));
  }

  /** A file of the SPEEDY data set, which lies beside the checkout if it is there at all. */
  public static Path speedy(String name) {
    return shared("data/" + name);
  }

  /** Any file or folder of real output, meshes or cases that lies there. */
  public static Path shared(String name) {
    Path file = root().resolveSibling("shared/" + name);
    if (!Files.isReadable(file)) {
      skip("../shared/" + name + " is absent");
    }
    return file;
  }

  /** A program on the PATH. CI sets MSEBUDGET_REQUIRE_TOOLS, and there a missing one fails. */
  public static String tool(String name) {
    Optional<Path> found =
        Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty()) {
      lacking(name);
    }
    return found.orElseThrow().toString();
  }

  /** The built checkout of the release with this format version. {@code .ci/release} makes it. */
  public static Path release(int format) {
    String folder = System.getProperty("msebudget.release");
    if (folder == null) {
      lacking("the release (.ci/release builds it, for -Dmsebudget.release=FOLDER)");
    }
    Path release = root().resolve(folder).resolve(Integer.toString(format));
    if (!Files.isDirectory(release.resolve("cli/target/lib"))) {
      throw new AssertionError(release + " holds no built release");
    }
    return release;
  }

  /** A Python that can import these modules. */
  public static String python(String... modules) throws Exception {
    for (String python : new String[] {tool("python3"), "/usr/bin/python3"}) {
      if (Files.isExecutable(Path.of(python))
          && Command.run(python, "-c", "import " + String.join(", ", modules)).status() == 0) {
        return python;
      }
    }
    lacking("Python with " + String.join(", ", modules));
    throw new AssertionError();
  }

  private static void lacking(String what) {
    if (System.getenv("MSEBUDGET_REQUIRE_TOOLS") != null) {
      throw new AssertionError(what + " is not installed");
    }
    skip(what + " is not installed");
  }

  private static void skip(String why) {
    System.out.println("SKIPPED: " + why);
    Assumptions.abort(why);
  }
}
