package org.msebudget.shim.sidecar.wire;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Where the arrays of one step lie in a slot of the shared memory: call after call, and within a
 * call the places that it needs, in order.
 *
 * @param calls those of one step: its boundaries, and then its fluxes
 */
public record Plan(int calls, List<Place> places) {
  private static final int CACHE_LINE = 64;

  /**
   * The room for one array.
   *
   * @param calls bit n is set if call n needs it
   * @param values the most that it can have
   */
  public record Place(String name, long calls, long values) {
    boolean neededBy(int call) {
      return (calls >> call & 1) != 0;
    }

    long bytes() {
      return (values * Double.BYTES + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    }
  }

  public Plan {
    places = List.copyOf(places);
    for (int call = 0; call < calls; call++) {
      if (bytes(places, call) > Integer.MAX_VALUE) {
        throw new BadInputException(
            "one snapshot of this patch has "
                + (bytes(places, call) >> 20)
                + " MB, and the limit is 2047 MB; share the grid among more ranks");
      }
    }
  }

  private static long bytes(List<Place> places, int call) {
    return places.stream().filter(place -> place.neededBy(call)).mapToLong(Place::bytes).sum();
  }

  public int bytes(int call) {
    return (int) bytes(places, call);
  }

  public byte[] frame() {
    MessageBuilder frame = new MessageBuilder(Message.Kind.PLAN).int32(calls).int32(places.size());
    places.forEach(place -> frame.text(place.name).int64(place.calls).int32((int) place.bytes()));
    return frame.build();
  }

  /**
   * The arrays that the rest of a {@link Message.Kind#CALL} describes, by name: all, and no more.
   */
  public Map<String, HostArray> arrays(Message frame, int call, ByteBuffer memory) {
    Map<String, Shape> given = new LinkedHashMap<>();
    while (frame.hasMore()) {
      Shape shape = frame.shape(frame.text(), frame.int32());
      if (given.put(shape.name(), shape) != null) {
        throw new BadInputException(Text.quote(shape.name()) + " is given twice");
      }
    }
    Map<String, HostArray> arrays = new LinkedHashMap<>();
    int offset = 0;
    for (Place place : places) {
      if (place.neededBy(call)) {
        Shape shape = given.remove(place.name);
        if (shape == null) {
          throw new BadInputException(place.name + " is needed here, and was not given");
        }
        if (shape.count() > place.values) {
          throw new BadInputException(
              place.name
                  + " has the shape "
                  + shape.extents()
                  + ", which is larger than the patch; see the options columns, rows and halo");
        }
        arrays.put(place.name, new HostArray(shape, memory.slice(offset, shape.bytes())));
        offset += (int) place.bytes();
      }
    }
    if (!given.isEmpty()) {
      throw new BadInputException(
          Text.quote(given.keySet().iterator().next())
              + " was given, but is not declared in the option "
              + (call == calls - 1 ? "fluxes" : "fields"));
    }
    return arrays;
  }
}
