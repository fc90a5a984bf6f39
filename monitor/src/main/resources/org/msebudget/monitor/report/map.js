// Maps on a canvas. A cell is drawn as it is, unsmoothed.
//
// A grid knows its columns by their places in a map's array, and offers `size`, `middle`, `lat`, `lon`,
// `place`, `title`, `indices` (for the API), `nearest`, `neighbour`, `zonalMeans`, `projection`,
// `cellsOfPixels` and `drawCoast`.
/* global figure, place, surface, drawKey, roundUp, ticks, INK */
/* exported drawMap, drawPanel */

const RASTERS_KEPT = 6;

/** The height that keeps degrees square, as far as a page has room for. */
const heightFor = (grid, width) => Math.round(width * Math.min(0.65, Math.max(grid.projection.flat ? 0.04 : 0.25, grid.projection.aspect)));

/** The cell under each pixel of a box, and the pixel under each cell's centre. It is kept for reuse. */
function rasterOf(grid, box) {
  const ratio = devicePixelRatio;
  const key = JSON.stringify([box, ratio]);
  if (!grid.rasters || grid.rasters.size > RASTERS_KEPT) grid.rasters = new Map();
  if (!grid.rasters.has(key)) {
    const view = grid.projection.fit(box);
    const [width, height] = [view.width, view.height].map((size) => Math.max(1, Math.round(size * ratio)));
    const placeOf = (x, y) => view.toPlace(view.x + (x + 0.5) / ratio, view.y + (y + 0.5) / ratio);
    const pixelAt = (across, down) => {
      const [x, y] = [Math.floor((across - view.x) * ratio), Math.floor((down - view.y) * ratio)];
      return x >= 0 && x <= width && y >= 0 && y <= height ? Math.min(y, height - 1) * width + Math.min(x, width - 1) : -1;
    };
    const raster = { view, width, height, ratio, placeOf, pixelAt };
    raster.cells = grid.cellsOfPixels(raster);
    raster.centres = Int32Array.from({ length: grid.size }, (_, n) => pixelAt(...view.toPixel(grid.lat(n), grid.lon(n))));
    grid.rasters.set(key, raster);
  }
  return grid.rasters.get(key);
}

/**
 * Where cells are smaller than pixels, the largest wins, so that no lone leak is lost. It gives the
 * function from a mouse event to the cell that is drawn under it, or -1.
 */
function paintField(pen, grid, raster, values, scale, coastWidth) {
  const { view, width, height, ratio } = raster;
  const shown = raster.cells.slice();
  const sizeOf = (n) => (Number.isFinite(values[n]) ? Math.abs(values[n]) : -1);
  const colours = new Uint8Array(4 * grid.size).fill(255);
  raster.centres.forEach((pixel, n) => {
    if (pixel >= 0 && sizeOf(n) > sizeOf(shown[pixel])) shown[pixel] = n;
    colours.set(scale.colour(values[n]), 4 * n);
  });
  const image = pen.createImageData(width, height);
  const [pixels, ofCells] = [image.data, colours].map((bytes) => new Uint32Array(bytes.buffer));
  for (let p = 0; p < shown.length; p++) pixels[p] = shown[p] < 0 ? 0 : ofCells[shown[p]];
  pen.putImageData(image, Math.round(view.x * ratio), Math.round(view.y * ratio));
  Object.assign(pen, { strokeStyle: INK, lineWidth: coastWidth, lineCap: 'round' });
  grid.drawCoast(pen, raster);
  pen.strokeRect(view.x, view.y, view.width, view.height);
  return (event) => shown[raster.pixelAt(event.offsetX, event.offsetY)] ?? -1;
}

function drawZonalMeans(pen, { south, north, round }, means, scale, { x, y, width, height }) {
  const sizes = means.map(({ mean }) => Math.abs(mean)).filter(Number.isFinite);
  const high = scale.low > 0 ? scale.high : roundUp(Math.max(scale.high / 100, ...sizes));
  const low = scale.low < 0 ? -high : scale.low;
  const toX = (value) => x + ((value - low) / (high - low)) * width;
  const toY = (lat) => y + ((north - lat) / (north - south)) * height;
  pen.textAlign = 'right';
  for (const lat of ticks(south, north)) {
    pen.fillStyle = '#dde2e8';
    pen.fillRect(x, toY(lat) - 0.5, width, 1);
    pen.fillStyle = INK;
    if (round) pen.fillText(place(lat, null), x - 5, toY(lat));
  }
  pen.fillStyle = '#8b95a1';
  if (low < 0) pen.fillRect(toX(0) - 0.5, y, 1, height);
  pen.strokeStyle = pen.fillStyle = INK;
  pen.lineWidth = 0.9;
  pen.strokeRect(x, y, width, height);
  pen.beginPath();
  means.forEach(({ lat, mean }, n) => {
    if (!Number.isFinite(means[n - 1]?.mean)) pen.moveTo(toX(mean), toY(lat));
    pen.lineTo(toX(mean), toY(lat));
  });
  pen.lineWidth = 1.8;
  pen.lineJoin = 'round';
  pen.stroke();
  pen.textAlign = 'center';
  for (const value of new Set([low, Math.max(low, 0), high])) {
    pen.fillText(figure(value, 3), toX(value), y + height + 13);
  }
  pen.fillText('Zonal mean', x + width / 2, y + height + 36);
}

/** The large map, with axes, zonal means unless it is a plane, a colour bar and a ring on the `marked` cell. */
function drawMap(canvas, width, grid, values, scale, marked) {
  const side = grid.projection.flat ? 0 : width < 600 ? 60 : 100;
  const inner = Math.max(60, width - (side ? side + 106 : 74));
  const box = { x: 44, y: 8, width: inner, height: heightFor(grid, inner) };
  const raster = rasterOf(grid, box);
  const pen = surface(canvas, width, box.height + 70);
  const cellAt = paintField(pen, grid, raster, values, scale, 0.9);
  raster.view.label(pen);
  if (side) drawZonalMeans(pen, grid.projection, grid.zonalMeans(values), scale, { ...box, x: box.x + inner + 42, width: side });
  drawKey(pen, scale, box.x + inner * 0.2, box.height + 38, inner * 0.6);
  pen.beginPath();
  pen.arc(...raster.view.toPixel(grid.lat(marked), grid.lon(marked)), 9, 0, 2 * Math.PI);
  for (const [colour, thickness] of [['#fff', 4], [INK, 1.8]]) {
    pen.strokeStyle = colour;
    pen.lineWidth = thickness;
    pen.stroke();
  }
  return cellAt;
}

/** A bare map, as one of several. */
function drawPanel(canvas, width, grid, values, scale) {
  const box = { x: 1, y: 1, width: width - 2, height: heightFor(grid, width) };
  return paintField(surface(canvas, width, box.height + 2), grid, rasterOf(grid, box), values, scale, 0.6);
}
