package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Detail;
import org.msebudget.core.terms.TermKind.Role;
import org.msebudget.core.testing.Outside;
import org.msebudget.core.testing.Specs;

class CatalogueTest {
  private static final Set<Role> OF_COMPARISON = EnumSet.of(Role.ESTIMATE, Role.RATIO);

  private static String manual(String page) throws IOException {
    return Files.readString(Outside.root().resolve("docs/" + page));
  }

  @Test
  void theManualsTableHasEveryTermWithItsUnitsAndGradient() throws IOException {
    List<String> documented = new ArrayList<>();
    Matcher row =
        Pattern.compile("(?m)^\\| (`[^|]*`) \\| ([^|]*) \\| (∇ |)\\|").matcher(manual("method.md"));
    while (row.find()) {
      for (String name : row.group(1).replace("`", "").split(", ", -1)) {
        Stream.of("mse", "dse")
            .map(x -> name.replace("B", x) + " " + row.group(2) + " " + !row.group(3).isEmpty())
            .distinct()
            .forEach(documented::add);
      }
    }
    assertThat(documented)
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(TermKind.values())
                .filter(kind -> kind != TermKind.FLUX && !OF_COMPARISON.contains(kind.role()))
                .flatMap(
                    kind ->
                        kind.subjects().stream()
                            .map(
                                x ->
                                    kind.pattern(x)
                                        + " "
                                        + kind.units(x)
                                        + " "
                                        + kind.needsGradient()))
                .toList());
  }

  @Test
  void theManualNamesEveryEstimateAndRatio() throws IOException {
    assertThat(manual("comparison.md"))
        .contains(
            Arrays.stream(TermKind.values())
                .filter(kind -> kind != TermKind.MEAN_SQUARE && OF_COMPARISON.contains(kind.role()))
                .map(kind -> "`" + kind.pattern(Subject.MSE) + "`")
                .toList());
  }

  @Test
  void aStoredNameTellsWhatTheCatalogueDoesWhateverTheSchemesAreCalled() {
    Specs specs = new Specs();
    specs.schemes = "flux_convergence=hfls+hfss B=prsn radiation dynamics residual_=fixer";
    specs.detail = Detail.PROFILES;
    specs.comparison = Optional.of(new Comparison(1, Comparison.PAPER_LEVELS));
    List<Term> terms = Budget.terms(specs.build());
    assertThat(terms).extracting(Term::name).doesNotHaveDuplicates().contains("mse_leak_B");
    assertThat(terms).allMatch(term -> Term.hasGradient(term.name()) == term.needsGradient());
    assertThat(terms).filteredOn(Term::needsGradient).hasSize(18);
  }
}
