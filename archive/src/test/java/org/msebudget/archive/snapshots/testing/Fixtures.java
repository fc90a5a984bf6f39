package org.msebudget.archive.snapshots.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The files that make_fixtures.py writes. */
public final class Fixtures {
  private Fixtures() {}

  public static byte[] bytes(String name) {
    try (InputStream in =
        Fixtures.class.getResourceAsStream("/org/msebudget/archive/snapshots/" + name)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
