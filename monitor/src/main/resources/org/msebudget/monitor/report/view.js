// One run on the page, drawn from a source: the API, or the data inside a report.
/* global byId, showVerdict, showMeans, chartsOf, explorerOf, comparisonOf */
/* exported viewOf, showTrouble */

/** The panels are many maps, so while a run goes on they are fetched no more often than this. */
const COMPARISON_MILLIS = 4000;

function showTrouble(message) {
  byId('trouble').textContent = message;
  byId('trouble').hidden = !message;
}

/**
 * Gives the function that draws a summary and all that goes with it. `redraw` is called when the
 * reader changes something, and must lead to a call of that function with `thorough` set.
 */
function viewOf(source, layout, redraw) {
  const drawCharts = chartsOf(layout);
  const drawExplorer = explorerOf(source, layout, redraw);
  const drawComparison = comparisonOf(source, layout, redraw);
  let comparedAt = -Infinity;
  byId('group').onchange = byId('region').onchange = byId('measure').onchange = redraw;
  window.onresize = redraw;

  return async (summary, thorough) => {
    byId('run').hidden = false;
    showVerdict(summary, layout);
    showMeans(summary, layout);
    const windows = await source.windows();
    await drawExplorer(summary, windows);
    drawCharts(summary, await source.series(byId('region').value));
    if (thorough || performance.now() - comparedAt > COMPARISON_MILLIS) {
      await drawComparison(summary, windows);
      comparedAt = performance.now();
    }
  };
}
