package org.msebudget.app.topology.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.app.topology.join.Joined;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.app.topology.shared.StageProcessor;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.EarlyChecks;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.KeptFields;
import org.msebudget.avro.Piece;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepShare;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;

/**
 * Has {@link Budget} difference the boundaries of each step, publishes its terms, and sends the run
 * the tile's share of the area means and checks.
 */
public final class Terms extends StageProcessor<Joined> {
  /** The key of the energy, water and mass with which a tile's last step ended, for the gaps. */
  private static final String CONTENTS = "energy";

  public Terms() {
    super(Stage.TILES);
  }

  @Override
  public void process(Record<String, Joined> record) {
    Joined joined = record.value();
    OpenTile tile = joined.tile();
    if (joined instanceof Joined.Step step) {
      publish(count(tile, step.whole(), step.inTurn(), false));
    } else if (joined instanceof Joined.Preview preview) {
      judge(preview);
    } else if (joined instanceof Joined.Unsaved unsaved) {
      unsaved.whole().ifPresentOrElse(whole -> count(tile, whole, true, true), () -> lose(unsaved));
    } else {
      task.forward("windows", tile.key, new Computed.Ended(tile));
    }
  }

  private Computed.Step count(OpenTile tile, StepPiece whole, boolean inTurn, boolean unsaved) {
    Budget budget = new Budget(tile.input(whole), inTurn ? contents(tile) : Map.of());
    Packed.lend(
        budget.finalContents(), fields -> store(tile).put(CONTENTS, new KeptFields(fields)));
    Map<String, double[]> terms = budget.values();
    Computed.Step step =
        new Computed.Step(tile, whole, terms, ValidColumns.mark(terms, tile.tile.size()), unsaved);
    task.forward("windows", tile.key, step);
    return step;
  }

  private void publish(Computed.Step step) {
    OpenTile tile = step.tile();
    Piece head = step.whole().head();
    Map<String, double[]> terms = step.terms();
    StepShare share = tile.areaSums.of(head, tile.regions, terms, step.valid(), task.now());
    String key = tile.key + "/" + Keys.item(head.getStep());
    Packed.lend(
        terms,
        fields ->
            task.send(Topic.BUDGETS, key, new StepBudget(tile.address, head.getStep(), fields)));
    share.getLargest().forEach(tile::locate);
    tile.locate(share.getFirstInvalid());
    tile.locate(share.getFirstWithoutGradients());
    StepInput input = tile.input(step.whole());
    if (tile.needed(0).contains(Integrals.BURIED)) {
      share.setBuriedColumns(
          Arrays.stream(input.integral(0, Integrals.BURIED).values()).filter(x -> x == 1).count());
    }
    Map<String, double[]> profiles = Packed.unpack(head.getSampled());
    share.setClues(Packed.pack(tile.sample.of(head.getStep(), input, terms, profiles)));
    new WorstStep(tile, store(tile), task).note(share.getLargest(), input, terms);
    task.send(Topic.SHARES, tile.spec.id(), share);
  }

  private void judge(Joined.Preview preview) {
    OpenTile tile = preview.tile();
    Map<String, double[]> earlier =
        preview.inTurn()
            ? contents(tile)
            : preview
                .before()
                .map(step -> new Budget(tile.input(step), Map.of()).finalContents())
                .orElse(Map.of());
    Map<String, double[]> terms = new Budget(tile.input(preview.whole()), earlier).values();
    if (Arrays.stream(ValidColumns.mark(terms, tile.tile.size())).anyMatch(valid -> valid > 0)) {
      List<Extreme> largest =
          tile.areaSums.largest(terms, tile.regions, preview.whole().step(), tile.tile);
      largest.forEach(tile::locate);
      task.send(Topic.SHARES, tile.spec.id(), new EarlyChecks(tile.address, largest));
    }
  }

  private void lose(Joined.Unsaved lost) {
    store(lost.tile()).remove(CONTENTS);
    task.report(lost.tile().spec.id(), Incidents.EXPIRED, lost.step(), lost.tile().describe());
  }

  private Map<String, double[]> contents(OpenTile tile) {
    return store(tile)
        .find(CONTENTS, KeptFields.class)
        .map(kept -> Packed.unpack(kept.getFields()))
        .orElse(Map.of());
  }

  private PrefixedStore store(OpenTile tile) {
    return task.store().within(tile.key);
  }
}
