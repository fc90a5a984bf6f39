package org.msebudget.archive.netcdf;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import io.jhdf.filter.Filter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Unpacks the chunks that netCDF-C 4.9 compresses with Zstandard. */
final class ZstandardFilter implements Filter {
  private static final int REGISTERED_ID = 32015;

  @Override
  public int getId() {
    return REGISTERED_ID;
  }

  @Override
  public String getName() {
    return "zstd";
  }

  @Override
  public byte[] decode(byte[] chunk, int[] parameters) {
    // As a stream, so that no memory is taken on the word of a damaged header.
    try (InputStream in = new ZstdInputStreamNoFinalizer(new ByteArrayInputStream(chunk))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
