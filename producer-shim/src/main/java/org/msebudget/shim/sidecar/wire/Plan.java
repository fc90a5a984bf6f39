package org.msebudget.shim.sidecar.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Where the arrays of one step lie in a slot of the shared memory: call after call, within a call
 * the places that it needs, in order, and within a place block after block.
 *
 * @param schemes their names; the calls of a step are its boundaries, and then its fluxes
 * @param blocks the most values that one layer of each block can have
 * @param chained whether a step's boundary 0 may also be the last of the step before
 */
public record Plan(
    Protocol protocol,
    List<String> schemes,
    List<Place> places,
    List<Long> blocks,
    boolean chained) {
  public static final int MOST_BLOCKS = 16_384;

  private static final int CACHE_LINE = 64;

  /** The most that the block, name and shape of one array take in a frame. */
  private static final int DESCRIPTION_BYTES = 88;

  /**
   * The room for one array.
   *
   * @param calls bit n is set if call n reads it
   */
  public record Place(String name, long calls, int layers) {
    public boolean readBy(int call) {
      return (calls >> call & 1) != 0;
    }
  }

  public Plan {
    schemes = List.copyOf(schemes);
    places = List.copyOf(places);
    blocks = List.copyOf(blocks);
    for (int call = 0; call < schemes.size() + 2; call++) {
      long bytes = bytes(places, sum(blocks), call);
      if (bytes > Integer.MAX_VALUE) {
        throw new BadInputException(
            "one snapshot of this patch has "
                + (bytes >> 20)
                + " MB, and the limit is 2047 MB; share the grid among more ranks");
      }
    }
  }

  private static long sum(List<Long> blocks) {
    return blocks.stream().mapToLong(values -> values).sum();
  }

  private static long bytes(Place place, long values) {
    return (values * place.layers * Double.BYTES + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
  }

  private static long bytes(List<Place> places, long values, int call) {
    return places.stream().filter(p -> p.readBy(call)).mapToLong(p -> bytes(p, values)).sum();
  }

  public int bytes(int call) {
    return (int) bytes(places, sum(blocks), call);
  }

  public int calls() {
    return schemes.size() + 2;
  }

  /** The bytes that the frame of a call may have. */
  public int longestCall() {
    return Message.LONGEST + DESCRIPTION_BYTES * blocks.size() * places.size();
  }

  public byte[] frame() {
    long values = sum(blocks);
    MessageBuilder frame =
        new MessageBuilder(Message.Kind.PLAN).int32(calls()).int32(places.size());
    places.forEach(p -> frame.text(p.name).int64(p.calls).int32((int) bytes(p, values)));
    if (protocol == Protocol.FIRST) {
      Protocol.requireFirstCanTake(this);
    } else {
      schemes.forEach(frame::text);
      frame.int32(chained ? 1 : 0).int32(blocks.size());
      blocks.forEach(block -> frame.int32(block.intValue()));
      places.forEach(place -> frame.int32(place.layers * Double.BYTES));
    }
    return frame.build();
  }

  /** The arrays that the rest of a {@link Message.Kind#CALL} describes, each with all blocks. */
  public Map<String, List<HostArray>> arrays(Message frame, int call, ByteBuffer memory) {
    Map<String, Map<Integer, Shape>> given = new LinkedHashMap<>();
    while (frame.hasMore()) {
      int block = protocol == Protocol.FIRST ? 0 : frame.int32();
      Shape shape = frame.shape(frame.text(), frame.int32());
      if (given.computeIfAbsent(shape.name(), name -> new TreeMap<>()).put(block, shape) != null) {
        throw new BadInputException(Text.quote(shape.name()) + " is given twice");
      }
    }
    Map<String, List<HostArray>> arrays = new LinkedHashMap<>();
    long values = sum(blocks);
    int offset = 0;
    for (Place place : places) {
      if (place.readBy(call)) {
        Map<Integer, Shape> shapes = given.remove(place.name);
        int bytes = (int) bytes(place, values);
        if (shapes != null) {
          arrays.put(place.name, blocksOf(place, shapes, memory.slice(offset, bytes)));
        }
        offset += bytes;
      }
    }
    if (!given.isEmpty()) {
      throw new BadInputException(
          Text.quote(given.keySet().iterator().next())
              + " was given, but is not declared in the option "
              + (call == calls() - 1
                  ? "fluxes, or as KIND:NAME in the option schemes"
                  : "fields, or as a species in the option qi or ql"));
    }
    return arrays;
  }

  private List<HostArray> blocksOf(Place place, Map<Integer, Shape> shapes, ByteBuffer memory) {
    List<HostArray> arrays = new ArrayList<>();
    int offset = 0;
    for (long values : blocks) {
      Shape shape = shapes.get(arrays.size());
      if (shape == null) {
        throw new BadInputException(place.name + " was given for some blocks, and not for all");
      }
      if (shape.count() > values * place.layers) {
        throw new BadInputException(
            place.name
                + " has the shape "
                + shape.extents()
                + (blocks.size() == 1
                    ? ", which is larger than the patch; see the options columns, rows and halo,"
                        + " or column_numbers"
                    : ", which is larger than its block of "
                        + values
                        + " columns; pass only those, as in t(:ncol, :)"));
      }
      arrays.add(new HostArray(shape, memory.slice(offset, shape.bytes())));
      offset += (int) (values * place.layers * Double.BYTES);
    }
    return arrays;
  }
}
