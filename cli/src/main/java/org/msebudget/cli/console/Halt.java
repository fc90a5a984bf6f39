package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.Text;

/** Ends the process as a kill would, but with a reason, where stopping in order cannot work. */
public final class Halt {
  private static volatile @Nullable Consumer<String> listener;

  private Halt() {}

  /**
   * For a command that has work to save: the process goes on, and {@code instead} hears the reason.
   *
   * @return what undoes this
   */
  public static Runnable divert(Consumer<String> instead) {
    listener = instead;
    return () -> listener = null;
  }

  /** The reason, when a folder that the process works in has gone. */
  public static String removed(Path folder) {
    return "the folder "
        + Text.quote(folder.toString())
        + " was removed or emptied while in use, as by a purge of scratch space. Runs that were kept"
        + " in it are lost; choose a folder that is not purged";
  }

  /** Does not return. Of several threads that call it, only the first is heard. */
  public static synchronized void because(String reason) {
    Consumer<String> instead = listener;
    if (instead != null) {
      instead.accept(reason);
      while (true) {
        Thread.interrupted();
        LockSupport.park();
      }
    }
    try {
      PrintWriter err = new PrintWriter(System.err, true, Charset.defaultCharset());
      err.println(Progress.clearLine() + "msebudget: " + Secrets.hide(Text.oneLine(reason)));
    } finally {
      Runtime.getRuntime().halt(Failures.FAILED);
    }
  }
}
