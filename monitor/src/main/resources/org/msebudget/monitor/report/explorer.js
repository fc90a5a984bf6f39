// The large map with its choices, and the budget of the column that is marked on it.
/* global byId, element, figure, prettyUnits, sentence, covers, budgetsOf, checksOf, showColumn,
   coordinatesOf, momentOf, scaleOf, drawMap */
/* exported explorerOf */

const ARROWS = { ArrowUp: [1, 0], ArrowDown: [-1, 0], ArrowRight: [0, 1], ArrowLeft: [0, -1] };
const STATISTICS = [['', 'Mean'], ['_daily_std', 'Daily standard deviation']];

function scaleFor(term, suffix, values, limit) {
  const never = suffix || term.role === 'content' || ['rmsd', 'sign_differs'].includes(term.kind);
  const rain = term.is_flux && term.timesLv && !values.some((value) => value < 0);
  return scaleOf([values], {
    units: term.units,
    signed: !never && !rain,
    fromLeast: term.name === 'column_mse' && !suffix,
    // Where its denominator is small, a ratio takes values that would bleach the tropics.
    ...(['total_stability', 'vertical_stability'].includes(term.kind) ? { most: 1 } : {}),
    ...(limit === undefined ? {} : { share: 1, least: limit }),
  });
}

/** Sets up the map for a run, and gives the function that draws it and returns its term and marked cell. */
function explorerOf(source, layout, grid, address) {
  const [canvas, list] = ['map', 'term'].map(byId);
  const termNamed = (name) => layout.terms.find((one) => one.name === name);
  let limits = new Map();
  let marked = null;
  let drawn = null;
  let pointer = null;

  list.replaceChildren(...budgetsOf(layout.terms).map((group) => {
    const options = element('optgroup', '', ...group.terms.map(({ name }) => new Option(name, name)));
    options.label = group.title;
    return options;
  }));
  list.onchange = () => address.set({ term: list.value, ...(limits.has(list.value) ? { check: list.value } : {}) });
  function mark(n) {
    marked = n;
    address.set({ cell: [grid.lat(n), grid.lon(n)].map((angle) => Number(angle.toFixed(4))).join() });
  }
  canvas.onclick = (event) => {
    if (drawn?.cellAt(event) >= 0) mark(drawn.cellAt(event));
  };
  canvas.onkeydown = (event) => {
    if (marked === null || !(event.key in ARROWS)) return;
    event.preventDefault();
    mark(grid.neighbour(marked, ...ARROWS[event.key]));
  };
  canvas.onmousemove = canvas.onmouseleave = (event) => {
    pointer = event.type === 'mousemove' ? { offsetX: event.offsetX, offsetY: event.offsetY } : null;
    Object.assign(byId('hover').style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    showHover();
  };

  function showHover() {
    const n = pointer && drawn ? drawn.cellAt(pointer) : -1;
    byId('hover').textContent = n < 0 ? '' : `${grid.place(n)}: ${figure(drawn.values[n])} ${drawn.units}`;
  }

  function markedCell(focus) {
    const chosen = address.get('cell')?.split(',').map(Number);
    if (chosen?.length === 2 && chosen.every(Number.isFinite)) return grid.nearest(...chosen);
    return focus ? grid.nearest(...coordinatesOf(focus.worst)) : grid.middle;
  }

  /** A step that the broker has lost is no failure of the page. */
  async function frameAt(at, field, cell) {
    try {
      return await source.maps(at, [field], grid.indices(cell));
    } catch (error) {
      if (error.status !== 404) throw error;
      return { absent: error.message };
    }
  }

  return async (summary, windows, focus) => {
    const checks = checksOf(summary.closure).filter((check) => check.term);
    limits = new Map(checks.map((check) => [check.term, check.tolerance]));
    const term = [address.get('term'), focus?.term, 'mse_flux_convergence', 'mse_tendency'].map(termNamed).find(Boolean);
    if (list.value !== term.name) list.value = term.name;
    const { period, at } = momentOf({ source, address, summary, windows, term, focus });
    const hasSpread = term.has_daily_std && ['month', 'year'].includes(period);
    const suffix = address.list('statistic', hasSpread ? STATISTICS : STATISTICS.slice(0, 1));
    byId('statistic').hidden = !hasSpread;
    const cell = markedCell(focus);
    marked = cell;

    const field = term.name + suffix;
    const frame = at && summary.steps > 0 ? await frameAt(at, field, cell) : { absent: 'nothing to show yet' };
    const values = frame.fields?.[field] ?? [];
    const sumsLeaks = { mse_residual: summary.closure, water_residual: summary.closure.water }[term.name];
    const scale = scaleFor(term, suffix, values, limits.get(term.name) ?? sumsLeaks?.tolerance);
    const name = term.long_name + (term.timesLv ? ', times Lv' : '');
    byId('map-title').textContent = sentence(suffix ? `daily standard deviation of ${name}` : name);
    byId('map-when').textContent = frame.absent ??
      (period === 'worst' ? `the worst of ${focus.scheme}: ` : '') + covers(frame) +
      (source.thinned ? '; thinned grid' : '') +
      (values.length > 0 && values.every(Number.isFinite) ? '' : '; grey is missing');
    const width = byId('map-title').parentNode.clientWidth;
    drawn = { cellAt: drawMap(canvas, width, grid, values, scale, cell), values, units: prettyUnits(term.units) };
    showHover();
    byId('column-title').textContent = grid.title(cell);
    showColumn(layout, frame.column?.values ?? {}, suffix, limits);
    return { cell, term };
  };
}
