package org.msebudget.schemas;

import java.util.HexFormat;
import org.msebudget.avro.Address;
import org.msebudget.avro.Rectangle;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.Composite;
import org.msebudget.core.time.Period;

/**
 * Record keys: {@code RUN/FINGERPRINT/ROW,COL,ROWS,COLS}, and after that for a result {@code
 * /ITEM}, such as {@code step:12} or {@code month:2000-01}. A run id has no slash. Terms that come
 * a day late have records of their own, with {@code +late} after the tile.
 */
public final class Keys {
  private Keys() {}

  public static Tile tile(Rectangle r) {
    return new Tile(r.getRow(), r.getCol(), r.getRows(), r.getCols());
  }

  public static Rectangle rectangle(Tile tile) {
    return new Rectangle(tile.row(), tile.col(), tile.rows(), tile.cols());
  }

  /** What every key of a run's tiles starts with. */
  public static String prefix(String run, long fingerprint) {
    return run + "/" + HexFormat.of().toHexDigits(fingerprint) + "/";
  }

  public static String of(Rectangle r) {
    return r.getRow() + "," + r.getCol() + "," + r.getRows() + "," + r.getCols();
  }

  public static String of(Address address) {
    return prefix(address.getRun(), address.getFingerprint()) + of(address.getTile());
  }

  public static String of(Address address, String item) {
    return of(address) + "/" + item;
  }

  public static String item(long step) {
    return "step:" + step;
  }

  /** The step that an item names. */
  public static long step(String item) {
    return Long.parseLong(item.substring(item.indexOf(':') + 1));
  }

  public static String item(Period period, String label) {
    return period.label() + ":" + label;
  }

  /** What a composite's records have in place of a period. */
  public static String period(Composite composite) {
    return "composite:" + composite.term();
  }

  /** The run id that a key starts with. */
  public static String run(String key) {
    int slash = key.indexOf('/');
    return slash < 0 ? key : key.substring(0, slash);
  }
}
