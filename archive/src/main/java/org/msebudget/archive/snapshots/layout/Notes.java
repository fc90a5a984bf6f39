package org.msebudget.archive.snapshots.layout;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.msebudget.core.Text;

/** What was assumed that a user should know, each thing once however many files it holds for. */
public final class Notes {
  private final Set<String> notes = new LinkedHashSet<>();

  public void add(String note) {
    notes.add(Text.oneLine(note));
  }

  public List<String> all() {
    return List.copyOf(notes);
  }
}
