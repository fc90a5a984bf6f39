package org.msebudget.shim.publish;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;

/**
 * The ranks that have one run open on one connection. It gathers their steps, so that they find
 * their neighbours in each other and cost the broker what one rank would. No rank waits for
 * another: the call that makes a step whole sends it, and a rank that is late goes by itself. A
 * rectangle that has its tiles to itself is a node of one rank.
 */
final class Node {
  /** A step goes without the ranks that are late once none has added to it for this long. */
  static final Duration PATIENCE = Duration.ofSeconds(2);

  private static final int MOST_STEPS_WAITING = 4;
  private static final int GROUPS_KEPT = 8;

  private static final class Gathering {
    final List<RankStep> ranks = new ArrayList<>();
    long lastArrival;
  }

  final NodeTiles tiles;
  private final int threads;
  private final List<Route> ranks = new ArrayList<>();
  private final BitSet owned = new BitSet();
  private final TreeMap<Long, Gathering> waiting = new TreeMap<>();
  private final Map<List<OpenPatch>, RankGroup> groups = new LinkedHashMap<>(16, 0.75f, true);
  private long lastSent = -1;
  private long stepsTaken;
  private long halfStep = -1;
  private volatile boolean ended;

  Node(NodeTiles tiles, int threads) {
    this.tiles = tiles;
    this.threads = threads;
  }

  /** Adds a rank, or returns null if the last has left and the node is over. */
  synchronized @Nullable Route join(OpenPatch patch) {
    if (ended) {
      return null;
    }
    patch.requireSameRun(tiles.run.description);
    if (patch.lacksNeighbours() != tiles.run.lacksNeighbours()) {
      throw new BadInputException(
          "some ranks of the run "
              + patch.spec.id()
              + " pass rectangles and others lists of columns; all of one job must do the same");
    }
    Limits.check("the number of patches", ranks.size() + 1L, 1, Limits.PATCHES);
    int[] columns = patch.numbers();
    for (int column : columns) {
      if (owned.get(column)) {
        throw new BadInputException(
            patch.geometry.place(column)
                + " is owned twice: this patch overlaps another of the run "
                + patch.spec.id()
                + " that is open on this node");
      }
    }
    tiles.claim(patch);
    Arrays.stream(columns).forEach(owned::set);
    ranks.add(new Route(patch, this, threads));
    return ranks.get(ranks.size() - 1);
  }

  boolean ended() {
    return ended;
  }

  /** Takes a rank's whole step, and throws if that or an earlier one could not be sent. */
  synchronized void take(long step, RankStep whole) {
    Route rank = whole.rank;
    if (step <= rank.lastHanded) {
      // The model has gone back, and a tile expects each column's steps in the order they came.
      sendThrough(rank.lastHanded);
      lastSent = step - 1;
    }
    rank.lastHanded = step;
    rank.awaited |= step >= lastSent;
    rank.unsent = whole;
    Gathering gathering = waiting.computeIfAbsent(step, s -> new Gathering());
    gathering.ranks.add(whole);
    gathering.lastArrival = System.nanoTime();
    sendWhatIsWhole();
    if (waiting.size() > MOST_STEPS_WAITING) {
      sendThrough(waiting.firstKey());
      sendWhatIsWhole();
    }
    throwFailure(rank);
  }

  private void sendWhatIsWhole() {
    long reached = Long.MAX_VALUE;
    for (Route rank : ranks) {
      reached = rank.awaited ? Math.min(reached, rank.lastHanded) : reached;
    }
    sendThrough(Math.max(reached, lastSent));
  }

  /** Sends the steps that have waited long enough at this {@link System#nanoTime}. */
  synchronized void sendOverdue(long now) {
    while (!waiting.isEmpty()
        && now - waiting.firstEntry().getValue().lastArrival >= PATIENCE.toNanos()) {
      sendThrough(waiting.firstKey());
      sendWhatIsWhole();
    }
  }

  /**
   * Sends every waiting step up to this one. A rank that misses one is not waited for until it has
   * caught up.
   */
  synchronized void sendThrough(long last) {
    while (!waiting.isEmpty() && waiting.firstKey() <= last) {
      Map.Entry<Long, Gathering> first = waiting.pollFirstEntry();
      long step = first.getKey();
      ranks.forEach(rank -> rank.awaited &= rank.lastHanded >= step);
      lastSent = Math.max(lastSent, step);
      send(step, first.getValue().ranks);
    }
  }

  private void send(long step, List<RankStep> gathered) {
    RuntimeException failure = null;
    try {
      gathered.sort(Comparator.comparingInt(whole -> whole.rank.patch.numbers()[0]));
      group(gathered.stream().map(whole -> whole.rank.patch).toList())
          .send(step, gathered, threads);
    } catch (RuntimeException e) {
      failure = e;
    }
    for (RankStep whole : gathered) {
      Route rank = whole.rank;
      if (whole.listeners.isEmpty() && failure != null) {
        rank.failure = failure;
      }
      for (Consumer<@Nullable RuntimeException> listener : whole.listeners) {
        listener.accept(failure);
      }
      whole.listeners.clear();
      rank.unsent = whole.equals(rank.unsent) ? null : rank.unsent;
      rank.spare.add(whole);
    }
  }

  private RankGroup group(List<OpenPatch> patches) {
    RankGroup group = groups.computeIfAbsent(patches, p -> new RankGroup(tiles, p));
    if (groups.size() > GROUPS_KEPT) {
      groups.remove(groups.keySet().iterator().next());
    }
    return group;
  }

  synchronized void whenSent(Route rank, Consumer<@Nullable RuntimeException> sent) {
    if (rank.unsent != null) {
      rank.unsent.listeners.add(sent);
    } else {
      RuntimeException failure = rank.failure;
      rank.failure = null;
      sent.accept(failure);
    }
  }

  /** The rank's waiting steps stay with the others'. The last rank to leave ends the node. */
  synchronized void leave(Route rank, long steps, boolean andAHalf) {
    ranks.remove(rank);
    Arrays.stream(rank.patch.numbers()).forEach(owned::clear);
    stepsTaken = Math.max(stepsTaken, steps);
    halfStep = andAHalf ? Math.max(halfStep, steps) : halfStep;
    sendWhatIsWhole();
    if (ranks.isEmpty()) {
      try {
        tiles.end(stepsTaken, halfStep == stepsTaken);
      } finally {
        ended = true;
      }
    }
    throwFailure(rank);
  }

  private static void throwFailure(Route rank) {
    RuntimeException failure = rank.failure;
    rank.failure = null;
    if (failure != null) {
      throw failure;
    }
  }
}
