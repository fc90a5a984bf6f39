// A column's days, northward transport, the budget of MSE variance, and composites.
/* global byId, figure, prettyUnits, linesOf, budgetsOf, covers, chartIn, timeAxis, WATTS */
/* exported analysesOf */

const CARRIED = { mse: 'MSE', dse: 'DSE', water: 'water × Lv', energy: 'MSE and kinetic energy' };
const choices = (values) => values.map((value) => [value, value]);
const multiplied = (values, factor) => values.map((value) => (Number.isFinite(value) ? value * factor : null));

/** A line for each term, from its values in the units of the files. */
const linesInWatts = (layout, terms, valuesOf) =>
  linesOf(layout, terms, (term) => multiplied(valuesOf(term) ?? [], term.timesLv ? layout.lv : 1));

/** Lets the reader choose a group of terms, or else the `first` choice, for which it gives nothing. */
function chosenTerms(address, key, terms, first) {
  const groups = budgetsOf(terms);
  const title = address.list(key, choices([first, ...groups.map((group) => group.title)]), groups[0].title);
  return groups.find((group) => group.title === title)?.terms;
}

/** The days of the marked column, for the term on the map and the others of its group. */
function daysOf(source, layout, grid, address) {
  const draw = chartIn(byId('days-chart'));
  return async (summary, windows, { cell, term }) => {
    const spans = source.live ? [['', 'Latest 92 days'], ...choices(windows.year)] : [['', 'The days in this report']];
    const { terms } = budgetsOf(layout.terms).find((group) => group.terms.includes(term));
    const days = await source.days(grid.indices(cell), terms.map(({ name }) => name), address.list('days-span', spans));
    byId('days-title').textContent = `Daily means of the ${grid.title(cell).replace(/^C/, 'c')}`;
    draw({
      x: days.day,
      times: days.time,
      xLabel: `Days since ${summary.start.split(' ')[0]}`,
      yLabel: prettyUnits(term.units),
      lines: linesOf(layout, terms, ({ name }) => days.fields[name]),
    });
  };
}

function transportOf(source, layout, address) {
  const draw = chartIn(byId('transport-chart'));
  return async (windows) => {
    const labels = layout.transport.length > 0 ? source.transportWindows(windows) : [];
    byId('transport').hidden = labels.length === 0;
    if (labels.length === 0) return;
    const frame = await source.transport(address.list('transport-window', choices(labels), windows.year.at(-1)));
    const carried = layout.transport.map((name) => name.replace('_transport', ''));
    const watts = (what) => (what === 'water' ? layout.lv : 1);
    const imbalances = carried.map((what) => `${CARRIED[what]} ${figure((frame.fields[`${what}_imbalance`] ?? NaN) * watts(what), 3)}`);
    byId('transport-note').textContent =
      `${covers(frame)}. The global imbalance that is taken out, in ${prettyUnits(WATTS)}: ${imbalances.join(', ')}.`;
    draw({
      x: frame.lat,
      times: frame.lat.map((lat) => `${figure(lat)}°`),
      xLabel: 'Degrees north',
      yLabel: 'PW',
      lines: carried.map((what) => ({ label: CARRIED[what], values: multiplied(frame.fields[`${what}_transport`], watts(what) / 1e15) })),
    });
  };
}

function varianceOf(source, layout, address) {
  const draw = chartIn(byId('variance-chart'));
  return async (summary) => {
    const series = await source.series(address.list('variance-region', choices(layout.regions)));
    const covariance = (term) => series.terms[`mse_covariance_${term.name}`];
    const known = layout.terms.filter(covariance);
    byId('variance').hidden = known.length === 0;
    if (known.length === 0) return;
    const terms = chosenTerms(address, 'variance-group', known, 'The variance itself');
    draw({
      ...timeAxis(layout, summary, series),
      yLabel: terms ? `Covariance, ${prettyUnits('J2 m-4 s-1')}` : prettyUnits('J2 m-4'),
      lines: terms ? linesInWatts(layout, terms, covariance) : [{ label: 'variance', values: series.terms.mse_variance }],
    });
  };
}

function compositeOf(source, layout, address) {
  const draw = chartIn(byId('composite-chart'));
  return async () => {
    byId('composite').hidden = layout.composites.length === 0;
    if (layout.composites.length === 0) return;
    const by = address.list('composite-by', choices(layout.composites));
    const region = address.list('composite-region', choices(source.compositeRegions(layout)));
    const terms = chosenTerms(address, 'composite-group', layout.terms.filter((term) => term.in_steps), 'Weight of each bin');
    const { centres, edges, weights, units, terms: means } = await source.composite(by, region);
    const inRange = (values) => values.slice(1, -1);
    const percent = (share) => `${figure(100 * share, 3)}%`;
    byId('composite-note').textContent = weights[0] === null
      ? 'Nothing to show until a day with a valid column in this region has ended.'
      : `Over the run, ${percent(weights[0])} of the area and time is below this range, and ${percent(weights.at(-1))} above it.`;
    draw({
      x: inRange(centres),
      times: inRange(centres).map((_, n) => `${figure(edges[n + 1])} to ${figure(edges[n + 2])}`),
      xLabel: `${by}, ${prettyUnits(units)}`,
      yLabel: terms ? prettyUnits(terms[0].units) : 'Share of the area and time',
      lines: terms ? linesInWatts(layout, terms, ({ name }) => inRange(means[name])) : [{ label: 'weight', values: inRange(weights) }],
    });
  };
}

/** Sets up the four cards for a run, and gives the function that draws them. */
function analysesOf(source, layout, grid, address) {
  const drawDays = daysOf(source, layout, grid, address);
  const [drawTransport, drawVariance, drawComposite] =
    [transportOf, varianceOf, compositeOf].map((make) => make(source, layout, address));
  return async (summary, windows, marked) => {
    await drawDays(summary, windows, marked);
    await drawTransport(windows);
    await drawVariance(summary);
    await drawComposite();
  };
}
