package org.msebudget.archive.netcdf;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.msebudget.archive.netcdf.ClassicHeader.Extent;

/**
 * CDF-5, which netcdf-java 4.5 cannot read, and with the same code the two NetCDF-3 formats, whose
 * missing end it would read as zeros.
 */
final class ClassicFormat implements Format {
  private static final int BUFFER_BYTES = 1 << 18;

  private final SeekableByteChannel channel;
  private final ClassicHeader header;

  ClassicFormat(SeekableByteChannel channel) throws IOException {
    this.channel = channel;
    header =
        new ClassicHeader(
            new BufferedInputStream(Channels.newInputStream(channel.position(0))), channel.size());
  }

  @Override
  public String name() {
    return switch (header.version) {
      case 1 -> "NetCDF-3";
      case 2 -> "NetCDF-3, 64-bit offsets";
      default -> "CDF-5";
    };
  }

  @Override
  public Attributes attributes() {
    return header.attributes;
  }

  @Override
  public List<Variable> variables() {
    return header.extents.values().stream().map(Extent::variable).toList();
  }

  @Override
  public double[] read(Variable variable, int[] origin, int[] shape) throws IOException {
    Extent extent = Objects.requireNonNull(header.extents.get(variable.name()));
    int width = variable.storage().bytes();
    long[] strides = new long[shape.length];
    long stride = width;
    int size = 1;
    // The dimensions from `outer` on lie together in the file, and are read as one run.
    int outer = shape.length;
    int run = 1;
    for (int d = shape.length - 1; d >= 0; d--) {
      strides[d] = d == 0 && extent.inRecords() ? header.recordBytes : stride;
      stride *= variable.dimensions().get(d).length();
      size *= shape[d];
      if (outer == d + 1 && strides[d] == (long) run * width) {
        outer = d;
        run = size;
      }
    }
    double[] values = new double[size];
    ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(BUFFER_BYTES, (long) run * width));
    for (int start = 0; start < size; start += run) {
      long offset = extent.begin();
      int rest = start / run;
      for (int d = shape.length - 1; d >= 0; d--) {
        offset += origin[d] * strides[d];
        if (d < outer) {
          offset += (rest % shape[d]) * strides[d];
          rest /= shape[d];
        }
      }
      channel.position(offset);
      for (int done = 0; done < run; ) {
        int count = Math.min(run - done, buffer.capacity() / width);
        fill(buffer.clear().limit(count * width));
        variable.storage().decode(buffer.flip(), values, start + done, count);
        done += count;
      }
    }
    return values;
  }

  @Override
  public List<String> readTexts(Variable variable) throws IOException {
    int width = (int) variable.dimensions().get(1).length();
    List<String> texts = new ArrayList<>();
    for (int row = 0; row < variable.dimensions().get(0).length(); row++) {
      StringBuilder text = new StringBuilder();
      for (double code : read(variable, new int[] {row, 0}, new int[] {1, width})) {
        text.append((char) code);
      }
      texts.add(text.toString());
    }
    return texts;
  }

  private void fill(ByteBuffer buffer) throws IOException {
    while (buffer.hasRemaining()) {
      if (channel.read(buffer) < 0) {
        throw new EOFException();
      }
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
