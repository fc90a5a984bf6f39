// A latitude-longitude grid, whichever way it is stored, or a plane. map.js says what a grid must offer.
/* global place, planePlace, cylindrical, flat */
/* exported latLonGrid, planeGrid */

/** The contour of half land, by marching squares, carried out to the map's edges. */
function traceCoast(pen, view, layout) {
  const xs = [layout.lon_edges[0], ...layout.lon, layout.lon_edges.at(-1)].map(view.toX);
  const ys = [layout.lat_edges[0], ...layout.lat, layout.lat_edges.at(-1)].map(view.toY);
  const inner = (n, all) => Math.min(all.length - 1, Math.max(0, n - 1));
  const land = ([j, i]) =>
    layout.land_fraction[inner(j, layout.lat) * layout.lon.length + inner(i, layout.lon)] - 0.5;
  pen.beginPath();
  for (let j = 0; j + 1 < ys.length; j++) {
    for (let i = 0; i + 1 < xs.length; i++) {
      const corners = [[j, i], [j, i + 1], [j + 1, i + 1], [j + 1, i]];
      let crossings = 0;
      corners.forEach((from, n) => {
        const to = corners[(n + 1) % 4];
        if (land(from) >= 0 === land(to) >= 0) return;
        const share = land(from) / (land(from) - land(to));
        const x = xs[from[1]] + share * (xs[to[1]] - xs[from[1]]);
        const y = ys[from[0]] + share * (ys[to[0]] - ys[from[0]]);
        if (crossings++ % 2 === 0) pen.moveTo(x, y);
        else pen.lineTo(x, y);
      });
    }
  }
  pen.stroke();
}

/** By row, over the columns that have a value, weighted by their widths. */
function meansOfRows(layout, values) {
  return layout.lat.map((lat, row) => {
    let sum = 0;
    let weight = 0;
    layout.lon.forEach((_, col) => {
      const value = values[row * layout.lon.length + col];
      const width = Math.abs(layout.lon_edges[col + 1] - layout.lon_edges[col]);
      if (Number.isFinite(value)) {
        sum += value * width;
        weight += width;
      }
    });
    return { lat, mean: sum / weight };
  });
}

/** A plane's y and x, in kilometres, take the parts of latitude and longitude. */
function planeGrid({ plane, land_fraction }) {
  const layout = { land_fraction, lat: plane.y_km, lon: plane.x_km, lat_edges: plane.y_edges_km, lon_edges: plane.x_edges_km };
  return gridOfRows(layout, (ends) => flat(ends, layout.lat.length === 1 || layout.lon.length === 1), planePlace, Math.abs);
}

const latLonGrid = (layout) => gridOfRows(layout, cylindrical, place, (angle) => Math.abs(angle - 360 * Math.round(angle / 360)));

/** `around` gives the distance that a difference of coordinates stands for. */
function gridOfRows(layout, project, inWords, around) {
  const cols = layout.lon.length;
  const ends = (edges) => [edges[0], edges.at(-1)].sort((a, b) => a - b);
  const [[west, east], [south, north]] = [ends(layout.lon_edges), ends(layout.lat_edges)];
  const indices = (n) => ({ row: Math.floor(n / cols), col: n % cols });
  const [lat, lon] = [(n) => layout.lat[Math.floor(n / cols)], (n) => layout.lon[n % cols]];
  const closest = (centres, at) => centres.reduce((best, c, n) => (around(c - at) < around(centres[best] - at) ? n : best), 0);
  const within = (edges, at) =>
    Math.max(0, edges.findIndex((edge, n) => n + 1 < edges.length && (at - edge) * (at - edges[n + 1]) <= 0));
  const move = (at, by, centres) =>
    Math.min(centres.length - 1, Math.max(0, at + by * Math.sign(centres.at(-1) - centres[0])));
  return {
    size: layout.lat.length * cols,
    middle: (layout.lat.length >> 1) * cols + (cols >> 1),
    projection: project({ west, east, south, north }),
    lat, lon, indices,
    place: (n) => inWords(lat(n), lon(n)),
    title: (n) => `Column at ${inWords(lat(n), lon(n))}`,
    nearest: (...at) => closest(layout.lat, at[0]) * cols + closest(layout.lon, at[1]),
    neighbour: (n, up, right) => move(indices(n).row, up, layout.lat) * cols + move(indices(n).col, right, layout.lon),
    zonalMeans: (values) => meansOfRows(layout, values),
    cellsOfPixels({ width, height, placeOf }) {
      const inCol = Array.from({ length: width }, (_, x) => within(layout.lon_edges, placeOf(x, 0)[1]));
      const cells = new Int32Array(width * height);
      for (let y = 0; y < height; y++) {
        const first = within(layout.lat_edges, placeOf(0, y)[0]) * cols;
        inCol.forEach((col, x) => { cells[y * width + x] = first + col; });
      }
      return cells;
    },
    drawCoast(pen, { view }) {
      if (layout.land_fraction) traceCoast(pen, view, layout);
    },
  };
}
