package org.msebudget.shim.sidecar.convert;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.Patch;
import org.msebudget.shim.sidecar.wire.HostArray;
import org.msebudget.shim.sidecar.wire.HostOptions;
import org.msebudget.shim.sidecar.wire.Plan;
import org.msebudget.shim.sidecar.wire.Shape;

/** Columns in an order of the host's own, in one block or many, with no halo. */
final class ListLayout extends HostLayout {
  private final int base;
  private final int gridColumns;
  private final int[] numbers;
  private final List<Long> blocks;

  ListLayout(HostOptions options, int gridColumns, boolean onPlane) {
    super(options);
    options.forbid(
        "this rank's columns are a list, which the option column_numbers gives",
        Option.COLUMNS,
        Option.ROWS,
        Option.HALO,
        Option.POLES);
    char arakawa = options.winds().arakawa();
    if (arakawa != 'A' && !(arakawa == 'C' && onPlane)) {
      throw Option.WINDS.refusal("must be A in a list of columns, or on a plane C");
    }
    this.gridColumns = gridColumns;
    base = indexBase(options);
    numbers =
        options.has(Option.COLUMN_NUMBERS)
            ? Arrays.stream(options.integers(Option.COLUMN_NUMBERS, base, base + gridColumns - 1))
                .map(number -> number - base)
                .toArray()
            : IntStream.range(0, gridColumns).toArray();
    if (numbers.length == 0) {
      throw Option.COLUMN_NUMBERS.refusal("is empty; a rank with no columns opens no run");
    }
    blocks = blockSizes(options, numbers.length);
    Limits.check("the number of a rank's blocks", blocks.size(), 1, Plan.MOST_BLOCKS);
  }

  private static List<Long> blockSizes(HostOptions options, int columns) {
    int[] sizes =
        options.has(Option.BLOCK_SIZES)
            ? options.integers(Option.BLOCK_SIZES, 1, Limits.COLUMNS)
            : new int[] {columns};
    List<Long> blocks = new ArrayList<>();
    if (sizes.length == 1) {
      for (long left = columns; left > 0; left -= sizes[0]) {
        blocks.add(Math.min(left, sizes[0]));
      }
      return blocks;
    }
    long sum = Arrays.stream(sizes).asLongStream().sum();
    if (sum != columns) {
      throw Option.BLOCK_SIZES.refusal(
          "adds up to " + sum + " columns, but this rank has " + columns);
    }
    return Arrays.stream(sizes).asLongStream().boxed().toList();
  }

  @Override
  public String describe() {
    return numbers.length + " columns, from number " + (numbers[0] + base);
  }

  @Override
  public List<Long> blocks() {
    return blocks;
  }

  @Override
  public Patch patch(double[] zs) {
    boolean whole =
        numbers.length == gridColumns
            && IntStream.range(0, gridColumns).allMatch(n -> numbers[n] == n);

    return whole ? Patch.wholeGrid(zs) : Patch.columns(numbers, zs);
  }

  @Override
  public double[] ownedPart(HostArray array) {
    if (array.shape().count() != numbers.length) {
      throw new BadInputException(
          array.shape().name()
              + " has "
              + array.shape().count()
              + " values, but this rank has "
              + numbers.length
              + " columns; it takes those of all blocks, in the order of the option column_numbers");
    }
    return array.toDoubles();
  }

  @Override
  int columns() {
    return numbers.length;
  }

  @Override
  public int cells() {
    return numbers.length;
  }

  @Override
  public double[] fixed(HostArray array, int layers) {
    if (layers == 1) {
      return ownedPart(array);
    }
    requireShape(array.shape(), "", numbers.length, layers);
    double[] cells = new double[array.shape().count()];
    copy(array, 0, numbers.length, cells);
    return cells;
  }

  @Override
  public String place(int cell) {
    return "column " + (numbers[cell] + base);
  }

  @Override
  void readField(
      List<HostArray> arrays, Field field, boolean halo, RimWatch watch, double[] cells) {
    readFlux(arrays, cells);
  }

  @Override
  void readFlux(List<HostArray> arrays, double[] cells) {
    int layers = cells.length / numbers.length;
    int first = 0;
    for (int block = 0; block < arrays.size(); block++) {
      HostArray array = arrays.get(block);
      int count = blocks.get(block).intValue();
      requireShape(
          array.shape(), blocks.size() == 1 ? "" : " in block " + (block + base), count, layers);
      copy(array, first, count, cells);
      first += count;
    }
  }

  /** Puts the columns of an array among the rank's, from the {@code first} on. */
  private void copy(HostArray array, int first, int count, double[] cells) {
    int layers = cells.length / numbers.length;
    for (int k = 0; k < layers; k++) {
      int layer = bottomFirst() ? layers - 1 - k : k;
      int to = k * numbers.length + first;
      if (levelFastest) {
        for (int n = 0; n < count; n++) {
          cells[to + n] = array.get(n * layers + layer);
        }
      } else if (levelBetween) {
        int width = array.shape().first();
        for (int n = 0; n < count; n += width) {
          array.copy(n * layers + layer * width, cells, to + n, width);
        }
      } else {
        array.copy(layer * count, cells, to, count);
      }
    }
  }

  /** A block's columns may lie along two indices, as those of a tile do. */
  private void requireShape(Shape shape, String block, int count, int layers) {

    if (shape.count() != count * layers || (layers > 1 && layers != layers(shape))) {
      throw new BadInputException(
          shape.name()
              + " has the shape "
              + shape.extents()
              + block
              + ", but the options column_numbers, block_sizes and order, and the layers, give ("
              + (layers == 1 ? count : levelFastest ? layers + ", " + count : count + ", " + layers)
              + ")");
    }
  }
}
