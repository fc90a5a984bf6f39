package org.msebudget.archive.netcdf;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.TextFile;

/**
 * A local NetCDF file of any format. Whatever goes wrong in reading it is a {@link
 * BadInputException} that names it.
 */
public final class Dataset {
  private static final int LONGEST_LABELS = 1 << 16;

  private final Path path;
  private final OpenFiles openFiles;
  private final String formatName;
  private final Attributes attributes;
  private final List<Variable> variables;
  private @Nullable Format format;
  private boolean joined;

  Dataset(Path path, OpenFiles openFiles) {
    this.openFiles = openFiles;
    this.path = path;
    if (Stream.of(".zgroup", "zarr.json").anyMatch(mark -> Files.exists(path.resolve(mark)))) {
      throw bad(
          "is a Zarr store, and only NetCDF is read; convert it with xarray, as in open_zarr(STORE, decode_cf=False).to_netcdf(FILE)");
    }
    TextFile.requireReadable(path);
    try {
      format = open(path);
      formatName = format.name();
      attributes = format.attributes();
      variables = format.variables();
    } catch (IOException
        | RuntimeException
        | LinkageError
        | AssertionError
        | StackOverflowError
        | OutOfMemoryError e) {
      release();
      throw unreadable("its header", e);
    }
  }

  /** Several files as one, under a pattern of their names. */
  Dataset(Dataset first, Path pattern, Format parts) {
    openFiles = first.openFiles;
    path = pattern;
    joined = true;
    format = parts;
    formatName = parts.name();
    attributes = parts.attributes();
    variables = parts.variables();
  }

  /** Whether it says that it holds only one rank's part of the grid. */
  public boolean isOfOneRank() {
    return !joined && JoinedFormat.isOfRank(this);
  }

  private Format open(Path path) throws IOException {
    if (!Files.isRegularFile(path)) {
      throw new BadInputException("is a pipe or a device, and NetCDF is read from a file");
    }
    FileChannel channel = FileChannel.open(path);
    Format classic = null;
    try {
      ByteBuffer first = ByteBuffer.allocate(8);
      channel.read(first);
      String magic = new String(first.array(), 0, first.position(), StandardCharsets.ISO_8859_1);
      if (magic.startsWith("CDF")) {
        classic = new ClassicFormat(channel);
        return classic;
      }
      Superblock superblock = Superblock.find(channel).orElseThrow(() -> notNetcdf(magic));
      if (superblock.endOfFile() > channel.size()) {
        throw truncated(channel.size(), superblock.endOfFile());
      }
      return new TimeLimitedFormat(
          () -> superblock.version() < 3 ? olderHdf5(path) : new JhdfFormat(path),
          openFiles.timeLimit);
    } finally {
      if (classic == null) {
        channel.close();
      }
    }
  }

  /** Each library reads some that the other cannot: groups need netcdf-java's HTTP client. */
  private static Format olderHdf5(Path path) {
    try {
      return new CdmFormat(path);
    } catch (IOException | RuntimeException | LinkageError e) {
      return new JhdfFormat(path);
    }
  }

  private static BadInputException notNetcdf(String magic) {
    if ("CDF".startsWith(magic) || "\211HDF\r\n\032\n".startsWith(magic)) {
      return new BadInputException("the file is truncated: it has " + magic.length() + " bytes");
    }
    String hint = "";
    if (magic.startsWith("\037\213") || magic.startsWith("BZh") || magic.startsWith("PK")) {
      hint = " but a compressed archive; unpack it first";
    } else if (magic.startsWith("GRIB")) {
      hint = " but GRIB; convert it with cdo -f nc4 copy";
    } else if (magic.startsWith("netcdf")) {
      hint = " but its text form, CDL; convert it with ncgen";
    }
    return new BadInputException("is not a NetCDF file" + hint);
  }

  static BadInputException truncated(long has, long needs) {
    return new BadInputException(
        "the file is truncated: it has "
            + has
            + " bytes, and its header describes "
            + needs
            + "; copy it again, or wait until it is written");
  }

  private BadInputException unreadable(String part, Throwable cause) {
    if (cause instanceof BadInputException) {
      return bad(String.valueOf(cause.getMessage()));
    }
    if (cause instanceof EOFException) {
      return bad("the file is truncated: it ends inside " + part);
    }
    String said = Text.quote(Optional.ofNullable(cause.getMessage()).orElse("no reason given"));
    String why =
        cause instanceof OutOfMemoryError
            ? "it needs more memory than Java has, or the file is damaged"
            : "the file is damaged, or uses a feature or compression that is not supported ("
                + said
                + "); if ncdump reads it, nccopy -k cdf5 converts it";
    return new BadInputException(name() + ": cannot read " + part + ": " + why, cause);
  }

  /** The path as the user gave it, fit for a message. */
  public String name() {
    return Text.oneLine(path.toString());
  }

  public Path path() {
    return path;
  }

  /** A refusal that names this file. */
  public BadInputException bad(String problem) {
    return new BadInputException(name() + ": " + Text.oneLine(problem));
  }

  public String formatName() {
    return formatName;
  }

  public Attributes attributes() {
    return attributes;
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The variable of this name, or else the only one that has it in another letter case. */
  public Optional<Variable> variable(String name) {
    List<Variable> alike = variables.stream().filter(v -> v.name().equalsIgnoreCase(name)).toList();
    return alike.stream().filter(v -> alike.size() == 1 || v.name().equals(name)).findFirst();
  }

  /** A box of values as they are stored, with the last dimension varying fastest. */
  public double[] read(Variable variable, int[] origin, int[] shape) {
    return reading(variable, open -> open.read(variable, origin, shape));
  }

  /** The labels along a variable's first dimension; none unless it holds {@code count} texts. */
  public List<String> readTexts(Variable variable, int count) {
    boolean fits =
        variable.rank() == (variable.storage() == StoredType.CHAR ? 2 : 1)
            && !variable.storage().isNumber()
            && variable.dimensions().get(0).length() == count
            && variable.size() <= LONGEST_LABELS;
    List<String> texts = fits ? reading(variable, open -> open.readTexts(variable)) : List.of();
    return texts.stream().map(Attributes::trimmed).toList();
  }

  private interface Reading<T> {
    T from(Format format) throws IOException;
  }

  private <T> T reading(Variable variable, Reading<T> reading) {
    try {
      if (format == null) {
        format = open(path);
      }
      if (!joined) {
        openFiles.used(this);
      }
      return reading.from(format);
    } catch (IOException
        | RuntimeException
        | LinkageError
        | AssertionError
        | StackOverflowError
        | OutOfMemoryError e) {
      throw unreadable("the variable " + Text.quote(variable.name()), e);
    }
  }

  /** All of a small variable; more than {@code most} values are refused unread. */
  public double[] readAll(Variable variable, int most) {
    if (variable.size() > most) {
      throw bad(variable.name() + variable.shape() + " has more values than the limit of " + most);
    }
    int[] shape = variable.dimensions().stream().mapToInt(d -> (int) d.length()).toArray();
    return variable.size() == 0 ? new double[0] : read(variable, new int[shape.length], shape);
  }

  /** Gives up the handle; the next read opens the file again. */
  void release() {
    Format open = format;
    format = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
