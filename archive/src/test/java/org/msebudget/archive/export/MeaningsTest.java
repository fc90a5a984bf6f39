package org.msebudget.archive.export;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;

class MeaningsTest {
  @Test
  void aFluxHasItsCfNameOnlyIfItHasCfsSign() {
    Specs specs = new Specs();
    specs.schemes = "pbl=hfls-hfss deep=pr:conv+prsn-heat:rain micro=pr-pr:conv radiation dynamics";
    RunSpec spec = specs.build();
    assertThat(Meanings.attributes(spec, "hfls").values())
        .containsExactly("surface_upward_latent_heat_flux", "positive into the column");
    assertThat(Meanings.attributes(spec, "pr").values())
        .containsExactly("precipitation_flux", "positive out of the column");
    for (String leaving : new String[] {"hfss", "rain", "conv"}) {
      assertThat(Meanings.attributes(spec, leaving).values())
          .containsExactly("positive out of the column");
    }
    assertThat(Meanings.attributes(spec, "mse_tendency")).isEmpty();
  }
}
