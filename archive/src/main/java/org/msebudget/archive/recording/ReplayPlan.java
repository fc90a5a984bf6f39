package org.msebudget.archive.recording;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.avro.RunDescription;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.time.Timeline;
import org.msebudget.schemas.Descriptions;

/** What a replay makes of a recording: which steps, and under which settings. */
public final class ReplayPlan {
  final Recording recording;
  final RunSpec original;
  final RunSpec spec;

  /** New regions by the name of their fixed field, on the whole grid. */
  final Map<String, double[]> masks = new LinkedHashMap<>();

  /** The recorded step that becomes step 0. */
  final long first;

  /** The step after the last that the replay answers for, whether the recording has it or not. */
  final long end;

  /** The step after the last that is sent. */
  final long soundEnd;

  /**
   * Checks that the recording can give what is asked.
   *
   * @param changed the recording's description with a new id, and whatever else is to differ
   * @param regions more regions by name, as each cell's share in them
   * @param partial whether to go on without steps that are lost, which are then listed as missing
   */
  public ReplayPlan(
      Recording recording,
      RunDescription changed,
      Map<String, double[]> regions,
      long from,
      long to,
      boolean partial) {
    this.recording = recording;
    original = Descriptions.spec(recording.description());
    Timeline timeline = original.timeline();
    long steps = recording.info().getSteps();
    first = Math.max(0, from);
    end = Math.min(steps, to);
    if (first >= end) {
      throw new BadInputException(
          "no step is in that range: the recording goes from "
              + timeline.format(0)
              + " to "
              + timeline.format(steps));
    }
    long expired = recording.info().getExpiredBefore();
    if (first < expired && !partial) {
      throw new BadInputException(
          "the steps before "
              + expired
              + " had expired from the broker; replay the rest with --from '"
              + timeline.format(expired)
              + "', or with --partial, which lists them as missing");
    }
    Recording.Damage damage = recording.damage().orElse(null);
    if (damage != null && !partial) {
      throw new BadInputException(damage.message() + "; --partial replays it up to there");
    }
    soundEnd = damage == null ? end : Math.min(end, damage.step() + 1);

    List<String> names = new ArrayList<>(changed.getMasks());
    names.addAll(regions.keySet());
    changed.setMasks(names);
    regions.forEach((name, mask) -> masks.put(Regions.MASK + name, mask));
    changed.setStart(timeline.format(first));
    if (changed.getProfiles() && original.detail() == Detail.COLUMNS) {
      throw new BadInputException(
          "the run was published at detail columns, so it has no profiles to replay or compare; publish it with"
              + " --detail profiles");
    }
    spec = Descriptions.spec(changed);
  }

  boolean sends(long step) {
    return step >= first && step < soundEnd;
  }

  /** Whether the recorded tiles will do. If not, the halos or the tiles' sizes have to change. */
  boolean keepsTiles() {
    return spec.detail() == original.detail() && spec.comparison().equals(original.comparison());
  }
}
