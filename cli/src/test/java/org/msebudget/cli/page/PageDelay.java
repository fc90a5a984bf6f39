package org.msebudget.cli.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.model.ModelSettings;
import org.msebudget.model.ReferenceModel;
import org.msebudget.shim.Run;
import org.msebudget.shim.Shim;

/**
 * Measures the time from a step's last snapshot to its map on the page, for docs/monitoring.md. Its
 * name keeps it out of the test suite.
 */
class PageDelay {
  private static final int WARM_UP = 10;
  private static final int STEPS = 100;

  /** Out of step with the page's polling, so that every phase of it is met. */
  private static final int PAUSE_MILLIS = 230;

  @Test
  void measure(@TempDir Path data) throws Exception {
    ReferenceModel model =
        new ReferenceModel(
            new ModelSettings(ModelSettings.ROWS, ModelSettings.LAYERS, List.of(), false));
    try (Browser browser = new Browser();
        Served served = new Served(data);
        Shim shim = Shim.connect(served.broker);
        Run run = shim.open(model.runSettings("demo"), model.patch())) {
      browser.open(served.url);
      for (int step = 0; step < WARM_UP; step++) {
        model.step(run);
        browser.await("#map-when", "step " + step + ",");
      }
      browser.script(
          """
          window.shownAt = [];
          const when = document.getElementById('map-when');
          new MutationObserver(() => {
            const step = Number(when.textContent.match(/step (\\d+)/)[1]);
            while (shownAt.length <= step) shownAt.push(Date.now());
          }).observe(when, { childList: true });
          """);
      long[] sentAt = new long[WARM_UP + STEPS];
      for (int step = WARM_UP; step < sentAt.length; step++) {
        model.step(run);
        sentAt[step] = System.currentTimeMillis();
        Thread.sleep(PAUSE_MILLIS);
      }
      browser.await("#map-when", "step " + (sentAt.length - 1) + ",");
      List<?> shownAt = (List<?>) browser.script("return shownAt");
      assertThat(shownAt).hasSize(sentAt.length);
      long[] delays =
          IntStream.range(WARM_UP, sentAt.length)
              .mapToLong(step -> ((Number) shownAt.get(step)).longValue() - sentAt[step])
              .sorted()
              .toArray();
      System.out.printf(
          "Snapshot to page, %d steps: median %d ms, 95%% %d ms, longest %d ms%n",
          STEPS, delays[STEPS / 2], delays[STEPS * 95 / 100 - 1], delays[STEPS - 1]);
    }
  }
}
