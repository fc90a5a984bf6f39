package org.msebudget.archive.netcdf;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Optional;

/**
 * What the start of an HDF5 file says of it.
 *
 * @param endOfFile the length that the file had when it was last written
 */
record Superblock(int version, long endOfFile) {
  private static final long SIGNATURE = 0x894844460d0a1a0aL;
  private static final int FIRST_USER_BLOCK = 512;

  /** Looks at the start, and after a user block of each size that one may have. */
  static Optional<Superblock> find(FileChannel channel) throws IOException {
    for (long at = 0; at + 8 <= channel.size(); at = Math.max(FIRST_USER_BLOCK, 2 * at)) {
      ByteBuffer bytes = ByteBuffer.allocate(64);
      channel.read(bytes, at);
      if (bytes.getLong(0) == SIGNATURE) {
        if (bytes.hasRemaining()) {
          throw new EOFException();
        }
        return Optional.of(read(bytes));
      }
    }
    return Optional.empty();
  }

  private static Superblock read(ByteBuffer bytes) {
    int version = bytes.get(8);
    int width = Math.min(8, Byte.toUnsignedInt(bytes.get(version < 2 ? 13 : 9)));
    // The end of the file is the third address.
    int at = (version == 0 ? 24 : version == 1 ? 28 : 12) + 2 * width;
    long end = 0;
    for (int n = width - 1; n >= 0; n--) {
      end = (end << 8) | Byte.toUnsignedInt(bytes.get(at + n));
    }
    return new Superblock(version, end);
  }
}
