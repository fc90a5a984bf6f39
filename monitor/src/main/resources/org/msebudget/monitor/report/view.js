// One run on the page, drawn from a source: the API, or the data inside a report.
/* global byId, addressOf, inWatts, focusOf, latLonGrid, planeGrid, meshGrid, showVerdict, showEvidence,
   showMeans, chartsOf, explorerOf, comparisonOf, analysesOf */
/* exported viewOf, showTrouble */

/** The evidence, panels and analyses read many maps, so while a run goes on they are fetched no more often. */
const SELDOM_MILLIS = 4000;

function showTrouble(message) {
  byId('trouble').textContent = message;
  byId('trouble').hidden = !message;
}

/**
 * Gives the function that draws a summary and all that goes with it. `redraw` is called when the
 * reader changes something, and must lead to a call of that function with `thorough` set.
 */
function viewOf(givenSource, givenLayout, redraw) {
  const [layout, source] = inWatts(givenLayout, givenSource);
  const address = addressOf(layout.run, redraw);
  const grid = (layout.mesh ? meshGrid : layout.plane ? planeGrid : latLonGrid)(layout);
  const drawCharts = chartsOf(source, layout, address);
  const drawExplorer = explorerOf(source, layout, grid, address);
  const drawComparison = comparisonOf(source, layout, grid, address);
  const drawAnalyses = analysesOf(source, layout, grid, address);
  let fetchedAt = -Infinity;
  window.onresize = window.onhashchange = redraw;

  return async (summary, thorough) => {
    const focus = focusOf(summary.closure, address);
    byId('run').hidden = false;
    showVerdict(summary, layout, address, source.live);
    showMeans(summary, layout, address);
    const windows = await source.windows();
    const marked = await drawExplorer(summary, windows, focus);
    await drawCharts(summary, focus);
    if (thorough || performance.now() - fetchedAt > SELDOM_MILLIS) {
      await showEvidence(source, layout, focus);
      await drawComparison(summary, windows);
      await drawAnalyses(summary, windows, marked);
      fetchedAt = performance.now();
    }
  };
}
