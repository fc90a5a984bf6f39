package org.msebudget.shim.sidecar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.msebudget.shim.publish.HaloWatch.Side;
import org.msebudget.shim.sidecar.RecordingShim.Watched;
import org.msebudget.shim.sidecar.ScriptedHost.Array;

/**
 * Samples one field as hosts of every kind would hold it, with NaN wherever a host may hold
 * anything. Positions are in cells from the first centre, so faces lie at halves.
 */
class ConversionTest {
  private static final int COLUMNS = 6;
  private static final int ROWS = 4;

  private record Host(
      boolean global,
      boolean northFirst,
      boolean kij,
      boolean bottomFirst,
      boolean single,
      boolean compare,
      boolean bothFaces,
      String winds,
      int halo) {
    static Host random(Random r) {
      boolean compare = r.nextBoolean();
      String winds =
          List.of("B ", "C ").get(r.nextInt(2))
              + List.of("northeast", "northwest", "southeast", "southwest").get(r.nextInt(4));
      return new Host(
          r.nextBoolean(),
          r.nextBoolean(),
          r.nextBoolean(),
          r.nextBoolean(),
          r.nextBoolean(),
          compare,
          r.nextBoolean(),
          r.nextInt(5) == 0 ? "A" : winds,
          (compare ? 2 : 1) + r.nextInt(2));
    }

    double shiftX(String name) {
      boolean shifted = name.equals("u") || (name.equals("v") && winds.startsWith("B"));
      return !shifted || winds.equals("A") ? 0 : bothFaces || winds.endsWith("west") ? -0.5 : 0.5;
    }

    double shiftY(String name) {
      boolean shifted = name.equals("v") || (name.equals("u") && winds.startsWith("B"));
      boolean before = bothFaces || winds.contains("north") == northFirst;
      return !shifted || winds.equals("A") ? 0 : before ? -0.5 : 0.5;
    }

    private boolean holds(double at, int cells, double shift) {
      return at >= shift && at <= cells - 1 + (bothFaces ? -shift : shift);
    }

    /** A value that fits 32 bits, or NaN beyond the grid and on the poles. */
    double value(String name, double x, double y, int layer) {
      boolean exists =
          global
              ? y >= 0 && y <= ROWS - 1
              : holds(x, COLUMNS, shiftX(name)) && holds(y, ROWS, shiftY(name));
      double around = (x + 2 * COLUMNS) % COLUMNS;
      return exists
          ? name.charAt(0) + around * around + y * y * (y + around) + 1000 * layer
          : Double.NaN;
    }

    double centre(String name, int column, int row, int layer) {
      double dx = Math.abs(shiftX(name));
      double dy = Math.abs(shiftY(name));
      return DoubleStream.of(-dx, dx)
          .flatMap(x -> DoubleStream.of(-dy, dy).map(y -> value(name, column + x, row + y, layer)))
          .filter(Double::isFinite)
          .average()
          .orElseThrow();
    }

    Array array(String name, Part part, int layers) {
      int across = part.columns + 2 * halo + (bothFaces && shiftX(name) != 0 ? 1 : 0);
      int down = part.rows + 2 * halo + (bothFaces && shiftY(name) != 0 ? 1 : 0);
      boolean levelFastest = kij && layers > 1;
      Array array =
          levelFastest
              ? Array.filled(layers, across, down, 0)
              : Array.filled(across, down, layers, 0);
      for (int n = 0; n < array.values().length; n++) {
        int k = levelFastest ? n % layers : n / (across * down);
        int cell = levelFastest ? n / layers : n % (across * down);
        int i = cell % across - halo;
        double x = part.column + i + shiftX(name);
        double y = part.row + cell / across - halo + shiftY(name);
        boolean unfilled = global && part.columns == COLUMNS && (i < 0 || i >= COLUMNS);
        array.values()[n] =
            unfilled ? Double.NaN : value(name, x, y, bottomFirst ? layers - 1 - k : k);
      }
      return single ? array.single() : array;
    }

    Map<String, Array> state(Part part) {
      Map<String, Array> state = new HashMap<>(Map.of("ps", array("ps", part, 1)));
      List.of("T", "qv", "u", "v").forEach(name -> state.put(name, array(name, part, 2)));
      return state;
    }

    RecordingShim send(Part part, Map<String, Array> state) throws IOException {
      String lat = global ? "-90 -30 30 90" : "-15 -5 5 15";
      ScriptedHost host =
          new ScriptedHost()
              .set("lat", northFirst ? lat.replace(" ", " -").replace("--", "").substring(1) : lat)
              .set("lon", global ? "0 60 120 180 240 300" : "0 10 20 30 40 50")
              .set("order", kij ? "kij" : "ijk")
              .set("levels", bottomFirst ? "bottom_first" : "top_first")
              .set("bk", bottomFirst ? "1 0.5 0" : "0 0.5 1")
              .set("winds", winds)
              .set("halo", halo)
              .set("compare", compare ? "yes" : "no")
              .set("index_base", 1)
              .set("columns", (part.column + 1) + " " + (part.column + part.columns))
              .set("rows", (part.row + 1) + " " + (part.row + part.rows))
              .set("zs", array("zs", part, 1));
      assertThat(host.call(0, 1, state).play())
          .extracting(r -> r.message())
          .containsExactly("", "");
      return host.shim;
    }
  }

  private record Part(int column, int row, int columns, int rows) {
    /** One to four patches that cover the grid. */
    static List<Part> split(Random random) {
      int i = 1 + random.nextInt(COLUMNS);
      int j = 1 + random.nextInt(ROWS);
      List<Part> parts =
          new ArrayList<>(
              List.of(
                  new Part(0, 0, i, j),
                  new Part(i, 0, COLUMNS - i, j),
                  new Part(0, j, i, ROWS - j),
                  new Part(i, j, COLUMNS - i, ROWS - j)));
      parts.removeIf(part -> part.columns == 0 || part.rows == 0);
      return parts;
    }

    int margin() {
      return columns == COLUMNS && rows == ROWS ? 0 : 1;
    }

    int index(int i, int j, int layer) {
      return (layer * (rows + 2 * margin()) + j + margin()) * (columns + 2 * margin())
          + i
          + margin();
    }

    /** The cells, as i and j, that the Java API reads of the halo on one side. */
    List<int[]> halo(Side side, boolean global) {
      List<int[]> cells = new ArrayList<>();
      boolean alongRow = side == Side.ROW_BEFORE || side == Side.ROW_AFTER;
      for (int n = 0; n < (alongRow ? columns : rows); n++) {
        int i = alongRow ? n : side == Side.COLUMN_BEFORE ? -1 : columns;
        int j = !alongRow ? n : side == Side.ROW_BEFORE ? -1 : rows;
        boolean inside =
            global ? alongRow || columns < COLUMNS : column + i >= 0 && column + i < COLUMNS;
        if (inside && row + j >= 0 && row + j < ROWS) {
          cells.add(new int[] {i, j});
        }
      }
      return cells;
    }
  }

  @Property(tries = 400, seed = "1")
  void everyLayoutGivesTheFieldAtCellCentres(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Host host = Host.random(random);
    for (Part part : Part.split(random)) {
      RecordingShim shim = host.send(part, host.state(part));
      for (String name : List.of("T", "u", "v", "ps")) {
        List<int[]> cells = new ArrayList<>();
        for (int n = 0; n < part.columns * part.rows; n++) {
          cells.add(new int[] {n % part.columns, n / part.columns});
        }
        if (host.compare || !List.of("u", "v").contains(name)) {
          Arrays.stream(Side.values()).forEach(side -> cells.addAll(part.halo(side, host.global)));
        }
        double[] values = shim.arrays.get(name);
        assertThat(Arrays.stream(values).allMatch(Double::isFinite))
            .as("%s %s", host, part)
            .isTrue();
        int layer = name.equals("ps") ? 0 : random.nextInt(2);
        for (int[] cell : cells) {
          assertThat(values[part.index(cell[0], cell[1], layer)])
              .as("%s at %s of %s, %s", name, Arrays.toString(cell), part, host)
              .isCloseTo(
                  host.centre(name, part.column + cell[0], part.row + cell[1], layer),
                  within(1e-12));
        }
      }
    }
  }

  @Property(tries = 80, seed = "2")
  void aWindIsWatchedWhereverAStaleHaloWouldChangeIt(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Host host = Host.random(random);
    List<Part> parts = Part.split(random);
    Map<Part, RecordingShim> fresh = new HashMap<>();
    for (Part part : parts) {
      fresh.put(part, host.send(part, host.state(part)));
    }
    assertThat(mismatches(host, fresh)).as("%s %s", host, parts).isZero();

    Part part = parts.get(random.nextInt(parts.size()));
    String name = random.nextBoolean() ? "u" : "v";
    Array sample = host.array(name, part, 2);
    int across = host.kij ? sample.second() : sample.first();
    for (int n = 0; n < sample.values().length / 2 && !host.compare; n++) {
      int i = n % across - host.halo;
      int j = n / across - host.halo;
      // The outermost face of a regional grid has no other owner.
      boolean shared = (host.global || part.column + i < COLUMNS) && part.row + j < ROWS;
      if (shared && (i < 0 || j < 0 || i >= part.columns || j >= part.rows)) {
        Map<String, Array> state = host.state(part);
        state.get(name).values()[host.kij ? 2 * n : n] += 1;
        Map<Part, RecordingShim> stale = new HashMap<>(fresh);
        stale.put(part, host.send(part, state));
        boolean harms =
            !Arrays.equals(stale.get(part).arrays.get(name), fresh.get(part).arrays.get(name));
        assertThat(mismatches(host, stale) > 0)
            .as("%s %d %d %s %s", name, i, j, part, host)
            .isEqualTo(harms);
      }
    }
  }

  /** Counts the watched halo cells that differ from what their owners show. */
  private static int mismatches(Host host, Map<Part, RecordingShim> shims) {
    int count = 0;
    for (Part part : shims.keySet()) {
      for (int n = 0; n < shims.get(part).watched.size(); n++) {
        Watched watched = shims.get(part).watched.get(n);
        for (int[] cell : part.halo(watched.read().iterator().next(), host.global)) {
          for (Part owner : shims.keySet()) {
            int i = Math.floorMod(part.column + cell[0], COLUMNS) - owner.column;
            int j = part.row + cell[1] - owner.row;
            for (int k = 0; k < 2 && i >= 0 && j >= 0 && i < owner.columns && j < owner.rows; k++) {
              double owners = shims.get(owner).watched.get(n).values()[owner.index(i, j, k)];
              count += owners == watched.values()[part.index(cell[0], cell[1], k)] ? 0 : 1;
            }
          }
        }
      }
    }
    return count;
  }
}
