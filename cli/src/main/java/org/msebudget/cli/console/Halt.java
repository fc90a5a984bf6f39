package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.msebudget.core.Text;

/** Ends the process as a kill would, but with a reason, where stopping in order cannot work. */
public final class Halt {
  private Halt() {}

  /** The reason, when a folder that the process works in has gone. */
  public static String removed(Path folder) {
    return "the folder "
        + Text.quote(folder.toString())
        + " was removed or emptied while in use, as by a purge of scratch space. Runs that were kept"
        + " in it are lost; choose a folder that is not purged";
  }

  /** Does not return. Of several threads that call it, only the first is heard. */
  public static synchronized void because(String reason) {
    try {
      PrintWriter err = new PrintWriter(System.err, true, Charset.defaultCharset());
      err.println(Progress.clearLine() + "msebudget: " + Secrets.hide(Text.oneLine(reason)));
    } finally {
      Runtime.getRuntime().halt(Failures.FAILED);
    }
  }
}
