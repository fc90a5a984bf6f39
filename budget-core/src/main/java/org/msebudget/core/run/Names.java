package org.msebudget.core.run;

import java.util.regex.Pattern;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;

/** The rules that keep users' names safe in keys, paths, labels, logs and NetCDF names. */
public final class Names {
  private static final Pattern RUN_ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._+-]*");
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");

  private Names() {}

  public static boolean isRunId(String id) {
    return id.length() <= Limits.RUN_ID_LENGTH && RUN_ID.matcher(id).matches();
  }

  public static String requireRunId(String id) {
    if (!isRunId(id)) {
      throw new BadInputException(
          "the run id "
              + Text.quote(id)
              + " must start with a letter or digit and have at most "
              + Limits.RUN_ID_LENGTH
              + " letters, digits and . _ + -");
    }
    return id;
  }

  /** Checks the name of a scheme or region, which becomes part of NetCDF variable names. */
  public static String requireName(String what, String name) {
    if (name.length() > Limits.NAME_LENGTH || !NAME.matcher(name).matches()) {
      throw new BadInputException(
          "the "
              + what
              + " name "
              + Text.quote(name)
              + " must start with a letter and have at most "
              + Limits.NAME_LENGTH
              + " letters, digits and underscores");
    }
    return name;
  }
}
