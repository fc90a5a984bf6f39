// Time series in model time. Any calendar works, since the axis counts from the run's start.
/* global uPlot, byId, figure, prettyUnits, shortName, budgetsOf, WATTS, LAWS, lawOf */
/* exported chartIn, timeAxis, chartsOf, styleOf, linesOf */

// Okabe and Ito's colours, which colour-blind readers can tell apart; dashes take over after them.
const LINE_COLOURS = ['#1b2430', '#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00'];
const CHART_HEIGHT = 230;

const DASHES = [[], [6, 3], [2, 3], [10, 3, 2, 3]];

/** A scheme's colour and dashes, which are the same in every chart. The n-th other line beside schemes is dark. */
function styleOf(layout, scheme, n = 0) {
  const place = layout.schemes.indexOf(scheme);
  const colours = LINE_COLOURS.slice(1);
  return place < 0
    ? { colour: n < DASHES.length ? LINE_COLOURS[0] : '#8b95a1', dash: DASHES[n % DASHES.length] }
    : { colour: colours[place % colours.length], dash: DASHES[Math.floor(place / colours.length) % DASHES.length] };
}

/** A line for each term. */
function linesOf(layout, terms, valuesOf) {
  const others = terms.filter((term) => term.is_flux || !layout.schemes.includes(term.owner));
  const style = (term) => (others.length === terms.length ? {} : styleOf(layout, others.includes(term) ? '' : term.owner, others.indexOf(term)));
  return terms.map((term) => ({ label: shortName(term), values: valuesOf(term), ...style(term) }));
}

/** A chart that is made anew only when its lines change, so that zoom and hidden lines last. */
function chartIn(holder) {
  let plot = null;
  let shape = '';
  let times = [];
  let zoomed = false;
  holder.replaceChildren();
  holder.ondblclick = () => { zoomed = false; };

  function create({ lines, xLabel, yLabel, logarithmic }) {
    const font = `12px ${getComputedStyle(holder).fontFamily}`;
    const axis = { font, labelFont: font, labelSize: 18, stroke: '#1b2430', grid: { stroke: '#eceff3', width: 1 } };
    const values = (_, splits) => splits.map((value) => (value === null ? '' : figure(value, 6)));
    const y = { ...axis, label: yLabel, size: 62, values };
    if (logarithmic) {
      // The lines hold powers of ten, since leaks span more decades than a log axis labels well.
      y.incrs = [1, 2, 3, 5, 10, 20, 50];
      y.values = (_, splits) => splits.map((power) => figure(10 ** power));
    }
    const range = (_, low, high) => [Math.floor((low ?? 0) - 0.5), Math.ceil((high ?? 0) + 0.5)];
    return new uPlot({
      width: holder.clientWidth,
      height: CHART_HEIGHT,
      scales: { x: { time: false }, y: logarithmic ? { range } : {} },
      axes: [{ ...axis, label: xLabel, size: 28, values }, y],
      hooks: { setSelect: [(u) => { zoomed ||= u.select.width > 0; }] },
      series: [
        { label: ' ', value: (_, __, ___, index) => times[index] ?? '' },
        ...lines.map((line, n) => ({
          label: line.label,
          stroke: line.colour ?? LINE_COLOURS[n % LINE_COLOURS.length],
          dash: line.dash ?? (n < LINE_COLOURS.length ? [] : [6, 3]),
          width: 1.6,
          points: { show: false, ...(line.isLimit ? {} : { show: true, size: 4, filter: lonePoints }) },
          value: (_, value) => (value === null ? '' : figure(logarithmic ? 10 ** value : value, 3)),
        })),
      ],
    }, [], holder);
  }

  return (chart) => {
    const wanted = JSON.stringify([chart.lines.map((line) => line.label), chart.xLabel, chart.yLabel]);
    if (wanted !== shape) {
      plot?.destroy();
      plot = create(chart);
      shape = wanted;
      zoomed = false;
    }
    times = chart.times;
    if (plot.width !== holder.clientWidth) plot.setSize({ width: holder.clientWidth, height: CHART_HEIGHT });
    plot.setData([chart.x, ...chart.lines.map((line) => line.values)], !zoomed);
    if (zoomed) plot.redraw();
  };
}

/** The points with no neighbour, which a line alone would not show. */
function lonePoints(plot, line) {
  const values = plot.data[line] ?? [];
  return [...values.keys()].filter((n) =>
    values[n] !== null && (values[n - 1] ?? null) === null && (values[n + 1] ?? null) === null);
}

function timeAxis(layout, summary, series) {
  const hours = series.step.map((step) => (step * layout.step_seconds) / 3600);
  const inDays = hours.at(-1) >= 48;
  const width = series.steps_per_point > 1 ? `, ${series.steps_per_point} steps a point` : '';
  return {
    x: inDays ? hours.map((hour) => hour / 24) : hours,
    times: series.time,
    xLabel: `${inDays ? 'Days' : 'Hours'} since ${summary.start}${width}`,
  };
}

const MEASURES = [['largest', 'Largest in any column'], ['rms', 'Root mean square over the grid']];

/** Sets up both charts for a run, and gives the function that draws them. */
function chartsOf(source, layout, address) {
  const drawTerms = chartIn(byId('term-chart'));
  const drawLeaks = chartIn(byId('leak-chart'));
  const groups = budgetsOf(layout.terms.filter((term) => term.in_steps));
  const pairs = (values) => values.map((value) => [value, value]);

  return async (summary, focus) => {
    const title = address.list('group', pairs(groups.map((group) => group.title)));
    const law = address.list('law', pairs(LAWS), focus?.law);
    const measure = address.list('measure', MEASURES);
    const series = await source.series(address.list('region', pairs(layout.regions)));
    const time = timeAxis(layout, summary, series);
    const { terms } = groups.find((group) => group.title === title);
    drawTerms({
      ...time,
      yLabel: prettyUnits(terms[0].units),
      lines: linesOf(layout, terms, (term) => series.terms[term.name] ?? []),
    });
    const power = (value) => (value ? Math.log10(Math.abs(value)) : null);
    const { checks, tolerance } = lawOf(summary.closure, law);
    const leaks = checks.filter((check) => check.term).map(({ scheme }) => {
      const values = series[law === 'energy' ? 'checks' : `${law}_checks`][scheme]?.[measure] ?? [];
      const zero = values.length > 0 && values.every((value) => value === 0);
      return { label: zero ? `${scheme} (exactly 0)` : scheme, values: values.map(power), ...styleOf(layout, scheme) };
    });
    const limit = (label, value) => ({ label, values: time.x.map(() => power(value)), colour: '#1b2430', dash: [4, 4], isLimit: true });
    const own = checks.filter((check) => check.term && check.tolerance !== tolerance);
    drawLeaks({
      ...time,
      yLabel: `Magnitude${law === 'energy' ? '' : ' times Lv'}, ${prettyUnits(WATTS)}`,
      logarithmic: true,
      lines: [...leaks, limit('tolerance', tolerance), ...own.map((check) => limit(`tolerance of ${check.scheme}`, check.tolerance))],
    });
  };
}
