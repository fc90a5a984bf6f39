// The conventional estimates beside the increments, laid out as in the paper's figures.
/* global byId, element, figure, prettyUnits, covers, scaleOf, surface, drawKey, drawPanel */
/* exported comparisonOf */

const METHODS = [
  ['flux_form', 'Flux form'],
  ['advective', 'Advective form'],
  ['interpolated', 'Pressure levels'],
  ['daily', 'Daily means'],
  ['approximate', 'Approximate'],
  ['tracer', 'Tracer'],
];

/** Rows of panels. Each part of a row is a set of [field, caption] on one colour scale. */
function comparisonRows(layout) {
  const had = (panels) => panels.filter(([name]) => layout.terms.some((term) => term.name === name));
  const residuals = had([
    ...METHODS.map(([method, caption]) => [`mse_residual_${method}`, caption]),
    ['mse_residual', 'Increments'],
  ]);
  const rows = [
    ['Budget residual: mean', [{ panels: residuals }]],
    ['Budget residual: daily standard deviation',
      [{ panels: residuals.map(([name, caption]) => [`${name}_daily_std`, caption]), signed: false }]],
    ['Flux convergence', [
      { panels: had([['mse_flux_convergence', 'Increments'], ['mse_flux_convergence_advective', 'Advective form']]) },
      { panels: had([['mse_rmsd_advective', 'RMS difference']]), signed: false },
    ]],
    ['Vertical advection', [
      { panels: had([
        ['mse_vertical_advection', 'Residual of the increments'],
        ['mse_vertical_advection_native', 'Native levels'],
        ['mse_vertical_advection_interpolated', 'Pressure levels'],
        ['mse_vertical_advection_daily', 'Daily means'],
      ]) },
      { panels: had([['mse_vertical_advection_sign_differs', 'Signs differ (dark)']]), signed: false, units: '1', share: 1 },
    ]],
  ];
  return rows
    .map(([title, parts]) => ({ title, parts: parts.filter((part) => part.panels.length > 0) }))
    .filter((row) => row.parts.length > 0);
}

function gridOf(across, children) {
  const grid = element('div', 'panels', ...children);
  grid.style.setProperty('--across', across);
  return grid;
}

/** Builds one part, and gives its element and the function that draws a frame in it. */
function comparisonPart(grid, { panels, units = 'W m-2', ...options }) {
  const views = panels.map(([field, caption]) => {
    const [canvas, reading] = [element('canvas'), element('small')];
    const box = element('figure', '', element('figcaption', '', caption, reading), canvas);
    box.dataset.field = box.title = field;
    return { field, canvas, reading, box };
  });
  const key = element('canvas');
  key.hidden = units === '1';
  const keyBox = element('div', 'key', key);
  const node = element('div', '', gridOf(panels.length, views.map((view) => view.box)), keyBox);
  node.style.gridColumn = `span ${panels.length}`;

  function draw(frame, tolerance) {
    const fields = views.map(({ field }) => frame.fields[field]);
    const scale = scaleOf(fields, { units, share: 0.98, least: tolerance, ...options });
    views.forEach(({ canvas, reading, box }, n) => {
      const sizes = fields[n].filter(Number.isFinite).map(Math.abs);
      const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
      const resting = sizes.length === 0 ? 'no values' :
        units === '1' ? '' : `up to ${figure(largest, 2)} ${prettyUnits(units)}`;
      const cellAt = drawPanel(canvas, box.clientWidth, grid, fields[n], scale);
      reading.textContent = resting;
      canvas.onmousemove = canvas.onmouseleave = (event) => {
        const cell = event.type === 'mousemove' ? cellAt(event) : -1;
        reading.textContent = cell < 0 ? resting : `${grid.place(cell)}: ${figure(fields[n][cell])}`;
      };
    });
    if (units === '1') return;
    drawKey(surface(key, keyBox.clientWidth, 32), scale, 20, 1, Math.max(20, keyBox.clientWidth - 84));
  }
  return { node, draw, fields: views.map((view) => view.field) };
}

/** Sets up the panels for a run, and gives the function that draws them. */
function comparisonOf(source, layout, grid, address) {
  const choice = byId('comparison-window');
  const parts = [];
  byId('comparison').hidden = !layout.comparison;
  byId('panels').replaceChildren(...(layout.comparison ? comparisonRows(layout) : []).flatMap((row) => {
    const made = row.parts.map((part) => comparisonPart(grid, part));
    parts.push(...made);
    const across = made.reduce((sum, part) => sum + part.fields.length, 0);
    return [element('h3', '', row.title), gridOf(across, made.map((part) => part.node))];
  }));

  return async (summary, windows) => {
    if (!layout.comparison) return;
    address.list(choice.id, [...windows.year, ...windows.month].map((label) => [label, label]));
    choice.hidden = byId('panels').hidden = !choice.value;
    if (!choice.value) {
      byId('comparison-when').textContent = 'The maps come when the first day has ended.';
      return;
    }
    const frame = await source.maps(choice.value, parts.flatMap((part) => part.fields));
    byId('comparison-when').textContent = covers(frame) + (source.thinned ? '; thinned grid' : '');
    parts.forEach((part) => part.draw(frame, summary.closure.tolerance));
  };
}
