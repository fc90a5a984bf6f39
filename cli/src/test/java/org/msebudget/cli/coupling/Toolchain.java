package org.msebudget.cli.coupling;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** The binding, installed as a user installs it, and the Fortran hosts built against it. */
public final class Toolchain {
  private final Path folder;
  private final Path hosts;

  Toolchain(Path folder) throws Exception {
    this(folder, Outside.root(), Outside.root());
  }

  /** Takes the binding from one checkout, and the sources of the hosts from another. */
  public Toolchain(Path folder, Path binding, Path hosts) throws Exception {
    this.folder = folder;
    this.hosts = hosts;
    for (String tool : List.of("cmake", "make", "pkg-config", "gfortran", "mpifort", "mpirun")) {
      Outside.tool(tool);
    }
    install(binding, folder.resolve("prefix"));
  }

  /** All tests share one build of each checkout's binding, which make keeps up to date. */
  private static synchronized void install(Path checkout, Path prefix) throws Exception {
    Path source = checkout.resolve("producer-shim/src/main/native").toRealPath();
    Path build =
        Outside.root().resolve("cli/target/native-" + Integer.toHexString(source.hashCode()));
    try (FileChannel lock = FileChannel.open(Path.of(build + ".lock"), CREATE, WRITE);
        FileLock unused = lock.lock()) {
      Command.run(
              "cmake",
              "-S",
              source,
              "-B",
              build,
              "-DMSEBUDGET_TESTS=OFF",
              "-DCMAKE_INSTALL_LIBDIR=lib")
          .ok();
      Command.run("cmake", "--build", build).ok();
      Command.run("cmake", "--install", build, "--prefix", prefix).ok();
    }
  }

  /** The example with halos, by its own Makefile. */
  public Path example() throws Exception {
    return make("fortran-mpi", folder);
  }

  /** Another example, in a folder of its name. */
  Path example(String name) throws Exception {
    return make(name, Files.createDirectory(folder.resolve(name)));
  }

  private Path make(String example, Path into) throws Exception {
    try (Stream<Path> files = Files.list(hosts.resolve("examples").resolve(example))) {
      for (Path file : files.filter(f -> ("" + f).matches(".*(Makefile|\\.f90)")).toList()) {
        Files.copy(file, into.resolve(file.getFileName()));
      }
    }
    shell("make -C '" + into + "' FFLAGS='-O2 -std=f2008 -Wall -Wextra -Werror -fcheck=bounds'");
    return into.resolve("host");
  }

  /** The host of replay.f90. */
  public Path replay() throws Exception {
    return fortranHost("replay", "weather.f90", "replay.f90");
  }

  /** The host of columns.f90. */
  Path columns() throws Exception {
    return fortranHost("columns", "columns.f90");
  }

  /** The model of resuming.c, on a grid of this size. */
  public Path resuming(int longitudes, int latitudes) throws Exception {
    Path source = hosts.resolve("cli/src/test/resources/org/msebudget/cli/faults/resuming.c");
    String name = "resuming-" + longitudes + "x" + latitudes;
    shell(
        "cc -O2 -DNX=%d -DNY=%d -o %s '%s' $(pkg-config --cflags --libs msebudget) -lm"
            .formatted(longitudes, latitudes, name, source));
    return folder.resolve(name);
  }

  /** The host of limits.c. */
  Path limits() throws Exception {
    return build(
        "limits",
        "cc -std=c99 -Wall -Werror",
        "$(pkg-config --cflags --libs msebudget)",
        "limits.c");
  }

  private Path fortranHost(String name, String... sources) throws Exception {
    Outside.tool("nf-config");
    String libraries =
        "$(nf-config --fflags) $(nf-config --flibs) $(pkg-config --cflags --libs msebudget-fortran)";
    return build(name, "mpifort -fcheck=bounds", libraries, sources);
  }

  private Path build(String name, String compiler, String libraries, String... sources)
      throws Exception {
    Path program = folder.resolve(name);
    if (!Files.exists(program)) {
      Path from = hosts.resolve("cli/src/test/resources/org/msebudget/cli/coupling");
      for (String source : sources) {
        Files.copy(from.resolve(source), folder.resolve(source));
      }
      shell(String.join(" ", compiler, "-o", name, String.join(" ", sources), libraries));
    }
    return program;
  }

  /** Runs a line in the folder of the hosts, where pkg-config finds this binding. */
  public void shell(String line) throws Exception {
    ProcessBuilder shell = new ProcessBuilder("sh", "-c", line).directory(folder.toFile());
    shell.environment().put("PKG_CONFIG_PATH", folder.resolve("prefix/lib/pkgconfig").toString());
    Command.run(shell).ok();
  }

  public static ProcessBuilder mpirun(int ranks, Path socket, Path program, String argument)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("mpirun", "--oversubscribe"));
    if (Files.getAttribute(program, "unix:uid").equals(0)) {
      command.add("--allow-run-as-root");
    }
    command.addAll(List.of("-n", "" + ranks, program.toString(), argument));
    ProcessBuilder mpirun = new ProcessBuilder(command);
    mpirun.environment().put("MSEBUDGET_SOCKET", socket.toString());
    // Ranks that spin while they wait would starve the sidecar on a small machine.
    mpirun.environment().put("OMPI_MCA_mpi_yield_when_idle", "1");
    return mpirun;
  }
}
