package org.msebudget.cli.disk;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.shim.spool.SpoolAllowance;

/** Numbers of bytes, as users write and read them. */
public final class Sizes {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,15}(?:\\.\\d{1,6})?) ?(?:([KMGT])(IB|B)?|B)?");

  /** Kafka makes each index of its own metadata 10 MiB long, and writes less than this of it. */
  private static final long SPARSE_BYTES = 64 << 10;

  private Sizes() {}

  /** Reads a size as {@code du} does: 20G and 20GiB are powers of 1024, and 20GB of 1000. */
  public static long parse(String flag, String text) {
    Matcher size = SIZE.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!size.matches()) {
      throw new BadInputException(
          flag + " is " + Text.quote(text) + ", and must be a size such as 500M, 20G or 1.5TB");
    }
    int power = size.group(2) == null ? 0 : 1 + "KMGT".indexOf(size.group(2));
    BigDecimal unit = BigDecimal.valueOf("B".equals(size.group(3)) ? 1000 : 1024).pow(power);
    return new BigDecimal(size.group(1))
        .multiply(unit)
        .min(BigDecimal.valueOf(1L << 60))
        .longValue();
  }

  public static String format(long bytes) {
    return bytes < 1L << 30
        ? (bytes >> 20) + " MiB"
        : String.format(Locale.ROOT, "%.1f GiB", bytes / (double) (1L << 30));
  }

  /**
   * What a folder holds.
   *
   * @param leaving the part of it that Kafka has deleted, and removes in a moment
   * @param spooled the part that is in sidecars' spools
   */
  record Folder(long bytes, long leaving, long spooled) {}

  /** Counts each file at its length in whole blocks. */
  static Folder of(Path folder) throws IOException {
    long[] sums = new long[3];
    Path real = folder.toRealPath();
    Path spools = real.resolve(SpoolAllowance.SPOOLS);
    Files.walkFileTree(
        real,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            long blocks = isSparse(file) ? SPARSE_BYTES : (attributes.size() + 4095) & -4096;
            sums[0] += blocks;
            sums[1] += file.toString().endsWith(".deleted") ? blocks : 0;
            sums[2] += file.startsWith(spools) ? blocks : 0;
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException gone) {
            return FileVisitResult.CONTINUE;
          }
        });
    return new Folder(sums[0], sums[1], sums[2]);
  }

  private static boolean isSparse(Path file) {
    return file.toString().endsWith("index") && file.toString().contains("__cluster_metadata-0");
  }
}
