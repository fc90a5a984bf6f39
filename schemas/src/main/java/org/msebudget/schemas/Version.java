package org.msebudget.schemas;

import java.util.Objects;

/** The version of this build, from its jar's manifest. */
public final class Version {
  public static final String NUMBER =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "unpackaged");

  private Version() {}
}
