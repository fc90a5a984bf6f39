package org.msebudget.app.topology.join;

import static org.msebudget.core.Lookup.get;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.app.topology.tile.TileColumns;
import org.msebudget.avro.Claimant;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.TileClaims;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Tiling;

/**
 * Who owns each of a tile's {@link TileColumns}, and their fixed fields. A later opening takes a
 * column over, as a new job does. Only if the earlier one publishes after that is it owned twice.
 */
final class Ownership {
  private static final long NOBODY = 0;

  /** The fixed fields by position, NaN until claimed. Of the ring only the altitude is kept. */
  final Map<String, double[]> fixed = new LinkedHashMap<>();

  private final TileColumns columns;
  private final long[] owners;
  private final Map<Long, Claimant> claimants = new LinkedHashMap<>();

  /** Goes on from what {@link #saveIn} kept, or starts from the fields of the tile's opening. */
  Ownership(
      TileColumns columns, TileClaims kept, List<String> names, Map<String, double[]> opened) {
    this.columns = columns;
    owners = new long[columns.count()];
    LongBuffer stored = kept.getOwners().duplicate().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    stored.get(owners, 0, stored.remaining());
    kept.getClaimants().forEach(claimant -> claimants.put(claimant.getAttempt(), claimant));
    for (String name : names) {
      double[] known = opened.getOrDefault(name, new double[0]);
      int size = name.equals(Tiling.SURFACE_ALTITUDE) ? owners.length : columns.ownCount();
      fixed.put(name, Arrays.copyOf(known, size));
      Arrays.fill(get(fixed, name), known.length, size, Double.NaN);
    }
    fixed.putAll(Packed.unpack(kept.getFields()));
  }

  void saveIn(TileClaims kept) {
    ByteBuffer bytes = ByteBuffer.allocate(owners.length * Long.BYTES);
    bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(owners);
    kept.setOwners(bytes);
    kept.setClaimants(new ArrayList<>(claimants.values()));
    kept.setFields(Packed.pack(fixed));
  }

  /** Takes a claim, and returns the first position whose fixed fields it would have changed. */
  OptionalInt take(ColumnClaim claim) {
    int[] positions = columns.positions(claim.getColumns());
    if (!claimants.containsKey(claim.getAttempt())) {
      forgetFormerOwners();
      claimants.values().forEach(other -> other.setFormer(other.getEnded()));
    }
    Claimant taker =
        claimants.computeIfAbsent(
            claim.getAttempt(),
            attempt -> new Claimant(attempt, claim.getOpenedAt(), false, null, 0L, false));
    for (int position : positions) {
      Claimant former = claimants.get(owners[position]);
      if (former != null && former.getAttempt() != taker.getAttempt()) {
        boolean takerIsLater = taker.getAttempt() > former.getAttempt();
        contest(
            takerIsLater ? former : taker,
            position,
            takerIsLater ? claim.getOpenedAt() : former.getOpenedAt());
      }
      owners[position] = Math.max(owners[position], taker.getAttempt());
    }
    OptionalInt changed = OptionalInt.empty();
    for (Map.Entry<String, double[]> field : Packed.unpack(claim.getFields()).entrySet()) {
      double[] known = get(fixed, field.getKey());
      for (int n = 0; n < positions.length; n++) {
        if (positions[n] >= known.length) {
          continue;
        }
        if (Double.isNaN(known[positions[n]])) {
          known[positions[n]] = field.getValue()[n];
        } else if (known[positions[n]] != field.getValue()[n] && changed.isEmpty()) {
          changed = OptionalInt.of(positions[n]);
        }
      }
    }
    return changed;
  }

  private void contest(Claimant earlier, int position, long at) {
    if (earlier.getContested() == null && position < columns.ownCount()) {
      earlier.setContested(columns.number(position));
      earlier.setContestedAt(at);
    }
  }

  /** Those of the job before stay until they end, or until there are more of them than columns. */
  private void forgetFormerOwners() {
    Set<Long> owning = Arrays.stream(owners).boxed().collect(Collectors.toSet());
    boolean crowded = claimants.size() > 2 * owners.length;
    claimants.values().removeIf(c -> !owning.contains(c.getAttempt()) && (c.getEnded() || crowded));
  }

  /** A column of the tile that is owned twice if this opening published at that time. */
  Optional<String> ownedTwice(long attempt, long publishedAt) {
    Claimant sender = claimants.get(attempt);
    if (sender != null) {
      return Optional.ofNullable(sender.getContested())
          .filter(column -> publishedAt > sender.getContestedAt())
          .map(columns.neighbourhood::describe);
    }
    // A rectangle that has the tile to itself claims nothing, and so contests every column.
    return IntStream.range(0, columns.ownCount())
        .filter(i -> owners[i] > attempt && publishedAt > get(claimants, owners[i]).getOpenedAt())
        .mapToObj(columns::describe)
        .findFirst();
  }

  void end(long attempt) {
    Optional.ofNullable(claimants.get(attempt)).ifPresent(claimant -> claimant.setEnded(true));
  }

  /** Takes note that a rectangle has the whole tile from now on. */
  void clear() {
    Arrays.fill(owners, NOBODY);
    claimants.clear();
  }

  boolean allEnded() {
    return Arrays.stream(owners).allMatch(o -> o == NOBODY || get(claimants, o).getEnded());
  }

  /** Whether the present job may have a node that has not claimed its columns yet. */
  boolean awaitsClaims() {
    return Arrays.stream(owners).anyMatch(o -> o == NOBODY || get(claimants, o).getFormer());
  }

  /** The positions that nobody has claimed, in order. */
  IntStream unowned() {
    return IntStream.range(0, owners.length).filter(position -> owners[position] == NOBODY);
  }
}
