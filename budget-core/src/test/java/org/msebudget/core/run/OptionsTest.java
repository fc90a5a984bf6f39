package org.msebudget.core.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Settings;
import org.msebudget.core.option.ValueForm;
import org.msebudget.core.testing.Specs;

class OptionsTest {
  private final RunSpec usual = new Specs().build();
  @TempDir Path folder;

  private RunSpec with(Settings settings) {
    RunDraft draft = RunDraft.of(usual);
    settings.applyTo(draft::set);
    return draft.spec();
  }

  private Settings config(String text) throws IOException {
    return Settings.ofFiles().withConfig(Files.writeString(folder.resolve("run.conf"), text));
  }

  private static List<String> quoted(String cell) {
    return Pattern.compile("`([^`]+)`").matcher(cell).results().map(m -> m.group(1)).toList();
  }

  @Test
  void theManualHasEveryOptionWithItsNamesWordsDefaultAndUse() throws IOException {
    Map<Option.Use, String> uses =
        Map.of(
            Option.Use.HOST, "model",
            Option.Use.FILES, "files",
            Option.Use.INPUT, "both",
            Option.Use.ALL, "run",
            Option.Use.REPLAY, "replay");
    List<String> listed = new ArrayList<>();
    Path page = Path.of(System.getProperty("msebudget.root"), "docs", "options.md");
    for (String row : Files.readAllLines(page)) {
      String[] cells = row.split(" ?\\| ?", -1);
      if (!row.startsWith("| `") || cells.length != 6) {
        continue;
      }
      for (String written : quoted(cells[1])) {
        String name = written.replaceFirst("[.:]NAME$", "");
        Option option = Option.named(name);
        ValueForm form = option.form();
        listed.add(name);
        assertThat(cells[2]).as(name).isEqualTo(uses.get(option.use()));
        if (form.kind() == ValueForm.Kind.WORD) {
          assertThat(quoted(cells[3] + cells[4])).as(name).containsAll(form.words());
        }
        if (!form.words().isEmpty()) {
          assertThat(quoted(cells[3])).as(name).isSubsetOf(form.words().get(0));
        }
        Double number = Constants.PAPER.byOption().get(option);
        if (number != null || form.usual().isPresent()) {
          assertThat(Double.parseDouble(cells[3]))
              .as(name)
              .isEqualTo(form.usual().orElseGet(() -> number));
        }
      }
    }
    assertThat(listed)
        .containsExactlyInAnyOrderElementsOf(
            Option.all(any -> true).stream().flatMap(o -> o.names().stream()).toList());
  }

  @Test
  void aNameMeansTheSameInAConfigFileAFlagAndACall() throws IOException {
    RunSpec expected = RunDraft.of(usual).set(Option.CP, "1004").spec();
    assertThat(expected.constants().cp()).isEqualTo(1004);
    for (String name : List.of("cp", "cp_dry_air", "CP-Dry-Air")) {
      for (String value : List.of("1004", "1.004d3", "1004.f", "0x1.f6p9")) {
        assertThat(with(config(name + " = " + value))).isEqualTo(expected);
        assertThat(with(Settings.ofFiles().withFlags(Map.of(name, value)))).isEqualTo(expected);
        assertThat(with(Settings.ofHost().withCalls(Map.of(name, value)))).isEqualTo(expected);
      }
    }
    assertThatThrownBy(() -> config("cp = 1004\ncp_dry_air = 1005"))
        .hasMessageContainingAll("line 2", "another value", "line 1");
    assertThatThrownBy(() -> config("halo = 1")).hasMessageContaining("of a coupled model");
  }

  @Test
  void aLaterSourceWinsAndAddsToAList() throws IOException {
    RunSpec spec =
        with(
            config("lv = 2.4e6\ntolerance = 0.5,cloud=3\ncomposite = pr=0,1,5 hfls=0,9,3")
                .withFlags(Map.of("lv", "2.6e6", "tolerance", "cloud=7", "composite", "pr=0,2,4")));
    assertThat(spec.constants().lv()).isEqualTo(2.6e6);
    assertThat(spec.thresholds().tolerance()).hasValue(0.5);
    assertThat(spec.thresholds().named()).isEqualTo(Map.of("cloud", 7.0));
    assertThat(spec.composites()).isEqualTo(Composite.parse("hfls=0,9,3 pr=0,2,4"));
  }

  @Test
  void anOptionThatRepeatsItsDefaultChangesNothing() {
    for (Option option : Option.all(Option::ofRun)) {
      ValueForm form = option.form();
      List<String> defaults = new ArrayList<>(form.words().stream().limit(1).toList());
      form.usual().ifPresent(number -> defaults.add(Double.toString(number)));
      RunSpec plain = RunDraft.of(usual).set(Option.KINETIC_ENERGY, "no").spec();
      defaults.forEach(
          text -> assertThat(RunDraft.of(plain).set(option, text).spec()).isEqualTo(plain));
    }
  }
}
