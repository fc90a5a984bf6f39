// Maps on a canvas, in the run's own longitudes and latitudes. A cell is drawn as it is, unsmoothed.
/* global figure, place, surface, drawKey, roundUp, INK */
/* exported drawMap, drawPanel */

/** Where a grid lies in a box of pixels, north up and east right, whichever way it is stored. */
function projection(layout, box) {
  const ends = (edges) => [edges[0], edges.at(-1)].sort((a, b) => a - b);
  const [west, east] = ends(layout.lon_edges);
  const [south, north] = ends(layout.lat_edges);
  const within = (edges, at) =>
    edges.findIndex((edge, n) => n + 1 < edges.length && (at - edge) * (at - edges[n + 1]) <= 0);
  return {
    ...box, west, east, south, north,
    toX: (lon) => box.x + ((lon - west) / (east - west)) * box.width,
    toY: (lat) => box.y + ((north - lat) / (north - south)) * box.height,
    colAt: (x) => within(layout.lon_edges, west + ((x - box.x) / box.width) * (east - west)),
    rowAt: (y) => within(layout.lat_edges, north - ((y - box.y) / box.height) * (north - south)),
  };
}

/** The height that keeps degrees square, as far as a page has room for. */
function heightFor(layout, width) {
  const span = (edges) => Math.abs(edges.at(-1) - edges[0]);
  const aspect = span(layout.lat_edges) / span(layout.lon_edges);
  return Math.round(width * Math.min(0.65, Math.max(0.25, aspect)));
}

/** For each pixel along one direction, the cells that it shows. */
function cellsOfPixels(centres, toPixel, cellAt, start, pixels) {
  const cells = Array.from({ length: pixels }, (_, p) =>
    new Set([Math.max(0, cellAt(start + (p + 0.5) / devicePixelRatio))]));
  centres.forEach((centre, n) => cells[Math.floor((toPixel(centre) - start) * devicePixelRatio)]?.add(n));
  return cells.map((set) => [...set]);
}

/** Where cells are smaller than pixels, the largest wins, so that no lone leak is lost. */
function paintCells(pen, view, layout, values, scale) {
  const image = pen.createImageData(
    Math.round(view.width * devicePixelRatio), Math.round(view.height * devicePixelRatio));
  const cols = cellsOfPixels(layout.lon, view.toX, view.colAt, view.x, image.width);
  const rows = cellsOfPixels(layout.lat, view.toY, view.rowAt, view.y, image.height);
  const line = 4 * image.width;
  rows.forEach((inRow, y) => {
    if (y > 0 && String(inRow) === String(rows[y - 1])) {
      image.data.copyWithin(y * line, (y - 1) * line, y * line);
      return;
    }
    cols.forEach((inCol, x) => {
      let shown = NaN;
      for (const row of inRow) {
        for (const col of inCol) {
          const value = values[row * layout.lon.length + col];
          if (Number.isFinite(value) && !(Math.abs(shown) > Math.abs(value))) shown = value;
        }
      }
      image.data.set([...scale.colour(shown), 255], y * line + 4 * x);
    });
  });
  pen.putImageData(image, Math.round(view.x * devicePixelRatio), Math.round(view.y * devicePixelRatio));
}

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

function paintField(pen, view, layout, values, scale, coastWidth) {
  paintCells(pen, view, layout, values, scale);
  pen.strokeStyle = INK;
  pen.lineWidth = coastWidth;
  pen.lineCap = 'round';
  if (layout.land_fraction) traceCoast(pen, view, layout);
  pen.strokeRect(view.x, view.y, view.width, view.height);
}

function ticks(low, high) {
  const step = [1, 2, 5, 10, 15, 30, 60].find((s) => (high - low) / s <= 6.5);
  const every = high - low < 3 ? roundUp((high - low) / 5) : step;
  const first = Math.ceil(low / every);
  return Array.from({ length: Math.floor(high / every) - first + 1 }, (_, n) => (first + n) * every);
}

function labelAxes(pen, view) {
  pen.fillStyle = INK;
  pen.textAlign = 'center';
  for (const lon of ticks(view.west, view.east)) {
    pen.fillRect(view.toX(lon) - 0.5, view.y + view.height, 1, 4);
    pen.fillText(place(null, lon), view.toX(lon), view.y + view.height + 13);
  }
  pen.textAlign = 'right';
  for (const lat of ticks(view.south, view.north)) {
    pen.fillRect(view.x - 4, view.toY(lat) - 0.5, 4, 1);
    pen.fillText(place(lat, null), view.x - 7, view.toY(lat));
  }
}

/** By row, over the columns that have a value, weighted by their widths. */
function zonalMeans(layout, values) {
  return layout.lat.map((_, row) => {
    let sum = 0;
    let weight = 0;
    layout.lon.forEach((__, col) => {
      const value = values[row * layout.lon.length + col];
      const width = Math.abs(layout.lon_edges[col + 1] - layout.lon_edges[col]);
      if (Number.isFinite(value)) {
        sum += value * width;
        weight += width;
      }
    });
    return sum / weight;
  });
}

function drawZonalMeans(pen, view, layout, means, scale, x, width) {
  const largest = Math.max(scale.high / 100, ...means.filter(Number.isFinite).map(Math.abs));
  const high = roundUp(largest);
  const low = scale.low < 0 ? -high : 0;
  const toX = (value) => x + ((value - low) / (high - low)) * width;
  pen.fillStyle = '#dde2e8';
  ticks(view.south, view.north).forEach((lat) => pen.fillRect(x, view.toY(lat) - 0.5, width, 1));
  pen.fillStyle = '#8b95a1';
  pen.fillRect(toX(0) - 0.5, view.y, 1, view.height);
  pen.strokeStyle = pen.fillStyle = INK;
  pen.lineWidth = 0.9;
  pen.strokeRect(x, view.y, width, view.height);
  pen.beginPath();
  means.forEach((mean, row) => {
    if (!Number.isFinite(means[row - 1])) pen.moveTo(toX(mean), view.toY(layout.lat[row]));
    pen.lineTo(toX(mean), view.toY(layout.lat[row]));
  });
  pen.lineWidth = 1.8;
  pen.lineJoin = 'round';
  pen.stroke();
  pen.textAlign = 'center';
  for (const value of new Set([low, 0, high])) {
    pen.fillText(figure(value, 2), toX(value), view.y + view.height + 13);
  }
  pen.fillText('Zonal mean', x + width / 2, view.y + view.height + 36);
}

/** Gives a function from a mouse event to the cell under it, or null. */
function locator(view) {
  return (event) => {
    const cell = { row: view.rowAt(event.offsetY), col: view.colAt(event.offsetX) };
    return cell.row < 0 || cell.col < 0 ? null : cell;
  };
}

/** The large map, with axes, zonal means, a colour bar and a ring on the `marked` cell. */
function drawMap(canvas, width, layout, values, scale, marked) {
  const side = width < 600 ? 60 : 100;
  const inner = Math.max(60, width - side - 106);
  const view = projection(layout, { x: 44, y: 8, width: inner, height: heightFor(layout, inner) });
  const pen = surface(canvas, width, view.height + 70);
  paintField(pen, view, layout, values, scale, 0.9);
  labelAxes(pen, view);
  const zonal = zonalMeans(layout, values);
  drawZonalMeans(pen, view, layout, zonal, scale, view.x + inner + 42, side);
  drawKey(pen, scale, view.x + inner * 0.2, view.height + 38, inner * 0.6);
  pen.beginPath();
  pen.arc(view.toX(layout.lon[marked.col]), view.toY(layout.lat[marked.row]), 9, 0, 2 * Math.PI);
  for (const [colour, thickness] of [['#fff', 4], [INK, 1.8]]) {
    pen.strokeStyle = colour;
    pen.lineWidth = thickness;
    pen.stroke();
  }
  return { cellAt: locator(view) };
}

/** A bare map, as one of several. */
function drawPanel(canvas, width, layout, values, scale) {
  const view = projection(layout, { x: 1, y: 1, width: width - 2, height: heightFor(layout, width) });
  paintField(surface(canvas, width, view.height + 2), view, layout, values, scale, 0.6);
  return locator(view);
}
