package org.msebudget.schemas;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.TileOpened;

/** The records that give a tile what is fixed: its openings, and the claims to its columns. */
public final class Openings {
  private Openings() {}

  /** The run and tile of such a record; empty for any other. */
  public static Optional<Address> address(SpecificRecord record) {
    if (record instanceof TileOpened opened) {
      return Optional.of(opened.getAddress());
    }
    return record instanceof ColumnClaim claim ? Optional.of(claim.getAddress()) : Optional.empty();
  }

  /** Those among a run's records that have its fingerprint and have not been refused. */
  public static List<SpecificRecord> standing(
      List<SpecificRecord> records, long fingerprint, Collection<Long> refused) {
    return records.stream()
        .filter(
            record -> address(record).filter(a -> a.getFingerprint() == fingerprint).isPresent())
        .filter(record -> !refused.contains(Inputs.attempt(record)))
        .toList();
  }
}
