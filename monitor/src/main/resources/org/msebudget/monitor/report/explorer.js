// The large map with its choices, and the budget of the column that is marked on it.
/* global byId, element, replace, figure, place, prettyUnits, sentence, offer, covers, budgetsOf,
   budgetRows, scaleOf, drawMap */
/* exported explorerOf */

const PERIODS = [['step', 'Latest step'], ['day', 'Day'], ['month', 'Month'], ['year', 'Year']];
const ARROWS = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1] };

function nearest(centres, at) {
  return centres.reduce((best, c, n) => (Math.abs(c - at) < Math.abs(centres[best] - at) ? n : best), 0);
}

function signedBar(value, largest) {
  const bar = element('i', value > 0 ? 'gain' : 'loss');
  bar.style.width = `${Number.isFinite(value) ? (50 * Math.abs(value)) / largest : 0}%`;
  return element('div', 'signed', bar);
}

function showColumn(layout, column, suffix, tolerance) {
  const valueOf = (term) => column.values[term.name + suffix];
  const terms = layout.terms.filter((term) => valueOf(term) !== undefined);
  const isCheck = (name) => layout.checks.some((check) => check.term === name);
  const rows = budgetRows(terms, ['', ''], (term, group) => {
    const least = group.some(({ name }) => isCheck(name)) ? tolerance : Number.MIN_VALUE;
    const largest = Math.max(least, ...group.map(valueOf).filter(Number.isFinite).map(Math.abs));
    return [figure(valueOf(term)), signedBar(valueOf(term), largest)];
  });
  rows
    .filter(({ dataset: { term } }) => !suffix && isCheck(term) && Math.abs(column.values[term]) > tolerance)
    .forEach((row) => row.classList.add('leaking'));
  byId('column-title').textContent = `Column at ${place(column.lat, column.lon)}`;
  replace(byId('column'), rows);
}

/** Sets up the map for a run. `redraw` is called when the reader changes a choice. */
function explorerOf(source, layout, redraw) {
  const [canvas, term, period, label, statistic] =
    ['map', 'term', 'period', 'window', 'statistic'].map(byId);
  // Until the reader chooses, the map goes to the worst leak.
  let chosenTerm = null;
  let chosenCell = null;
  let marked = null;
  let drawn = null;
  let pointer = null;

  term.replaceChildren(...budgetsOf(layout.terms).map((group) => {
    const options = element('optgroup', '', ...group.terms.map(({ name }) => new Option(name, name)));
    options.label = group.title;
    return options;
  }));
  period.replaceChildren();
  label.replaceChildren();
  term.onchange = () => {
    chosenTerm = term.value;
    redraw();
  };
  period.onchange = label.onchange = statistic.onchange = redraw;
  canvas.onclick = (event) => {
    chosenCell = drawn?.cellAt(event) ?? chosenCell;
    redraw();
  };
  canvas.onkeydown = (event) => {
    if (!marked || !(event.key in ARROWS)) return;
    const move = (at, by, centres) =>
      Math.min(centres.length - 1, Math.max(0, at + by * Math.sign(centres.at(-1) - centres[0])));
    const [north, east] = ARROWS[event.key];
    chosenCell = marked = { row: move(marked.row, north, layout.lat), col: move(marked.col, east, layout.lon) };
    event.preventDefault();
    redraw();
  };
  canvas.onmousemove = canvas.onmouseleave = (event) => {
    pointer = event.type === 'mousemove' ? { offsetX: event.offsetX, offsetY: event.offsetY } : null;
    Object.assign(byId('hover').style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    showHover();
  };

  function showHover() {
    const cell = pointer && drawn?.cellAt(pointer);
    byId('hover').textContent = !cell ? '' :
      `${place(layout.lat[cell.row], layout.lon[cell.col])}: ` +
      `${figure(drawn.values[cell.row * layout.lon.length + cell.col])} ${drawn.units}`;
  }

  /** Brings the lists into line with what the run has, and says what they ask for. */
  function choices({ closure }, windows) {
    const worst = closure.status === 'leaking' ? closure.worst : null;
    const name = chosenTerm ??
      layout.checks.find(({ scheme }) => scheme === worst?.scheme)?.term ?? 'mse_flux_convergence';
    const shown = layout.terms.find((one) => one.name === name);
    if (term.value !== name) term.value = name;
    const has = ([key]) => (key === 'step' ? source.live && shown.in_steps : windows[key].length > 0);
    offer(period, PERIODS.filter(has), source.live && shown.in_steps ? 'step' : worst ? 'day' : 'year');
    const labels = windows[period.value] ?? [];
    const ofLeak = labels.find((one) => worst?.time.startsWith(one));
    offer(label, labels.map((one) => [one, one]), (!source.live && ofLeak) || labels.at(-1));
    label.hidden = labels.length === 0;
    statistic.disabled = !shown.has_daily_std || !['month', 'year'].includes(period.value);
    if (statistic.disabled) statistic.value = '';
    marked = chosenCell ?? (worst
      ? { row: nearest(layout.lat, worst.lat), col: nearest(layout.lon, worst.lon) }
      : { row: layout.lat.length >> 1, col: layout.lon.length >> 1 });
    return { shown, at: period.value === 'step' ? 'latest' : label.value, suffix: statistic.value };
  }

  return async (summary, windows) => {
    const { shown, at, suffix } = choices(summary, windows);
    const field = shown.name + suffix;
    const cell = marked;
    const frame = at && summary.steps > 0 ? await source.maps(at, [field], cell) : null;
    const values = frame?.fields[field] ?? [];
    const { tolerance } = summary.closure;
    const closes = shown.name === 'mse_residual' || layout.checks.some((c) => c.term === shown.name);
    const scale = scaleOf([values], {
      units: shown.units,
      signed: !suffix && !/^mse_(rmsd_|mean_square_|vertical_advection_sign_differs$)/.test(field),
      ...(closes ? { share: 1, least: tolerance } : {}),
    });
    byId('map-title').textContent =
      sentence(suffix ? `daily standard deviation of ${shown.long_name}` : shown.long_name);
    byId('map-when').textContent = !frame ? 'nothing to show yet' :
      covers(frame) + (source.thinned ? '; thinned grid' : '') +
      (values.length > 0 && values.every(Number.isFinite) ? '' : '; grey is missing');
    const width = byId('map-title').parentNode.clientWidth;
    drawn = { ...drawMap(canvas, width, layout, values, scale, cell), values, units: prettyUnits(shown.units) };
    showHover();
    if (frame) showColumn(layout, frame.column, suffix, tolerance);
    else byId('column').replaceChildren();
  };
}
