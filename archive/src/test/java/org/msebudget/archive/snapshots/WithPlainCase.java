package org.msebudget.archive.snapshots;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;

/** Gives a test three plain steps to edit, and what the reader makes of them unedited. */
abstract class WithPlainCase {
  private static final TestFile THREE_STEPS = PlainCase.of(3);

  static Reading plain;

  @TempDir Path folder;
  final TestFile file = fresh();
  private int written;

  @BeforeAll
  static void readPlain(@TempDir Path shared) {
    plain = Reading.of(fresh().write(shared.resolve("plain.nc")));
  }

  static TestFile fresh() {
    return THREE_STEPS.copy();
  }

  Path write(TestFile edited) {
    return edited.write(folder.resolve("edited" + written++ + ".nc"));
  }

  Reading read(TestFile edited, String... settings) {
    return Reading.of(write(edited), settings);
  }
}
