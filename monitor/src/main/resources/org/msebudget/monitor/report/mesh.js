// A grid that is a list of columns. map.js says what a grid must offer.
/* global place, cylindrical, polar, RADIAN, cellsUnderPixels, unitVector, tangentPlane */
/* exported meshGrid */

const extremes = (values) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** The west and east ends of these longitudes, which lie on either side of their widest gap. */
function longitudeSpan(lons) {
  const sorted = Float64Array.from(lons, (lon) => lon - 360 * Math.floor(lon / 360)).sort();
  const gaps = sorted.map((lon, n) => (n > 0 ? lon - sorted[n - 1] : lon + 360 - sorted.at(-1)));
  const [second, widest] = gaps.slice().sort().slice(-2);
  if (widest < Math.max(5, 1.5 * second)) return null;
  const start = sorted[gaps.indexOf(widest)];
  const west = start > 180 ? start - 360 : start;
  return [west, west + 360 - widest];
}

/** A region that comes near a pole on most sides is seen from above that pole. */
function projectionFor(layout) {
  const { corners, corner_lat: cornerLat, corner_lon: cornerLon, global } = layout.mesh;
  const circle = layout.lon.some((lon) => lon < -1) ? [-180, 180] : [0, 360];
  if (global) return cylindrical({ west: circle[0], east: circle[1], south: -90, north: 90 });
  const [lats, lons] = corners > 0 ? [cornerLat, cornerLon] : [layout.lat, layout.lon];
  const [south, north] = extremes(lats);
  const [west, east] = longitudeSpan(lons) ?? circle;
  const pole = north > 75 && south > -15 ? 1 : south < -75 && north < 15 ? -1 : 0;
  return pole && east - west > 120 ? polar(pole, lats, lons) : cylindrical({ west, east, south, north });
}

/** Bands about as high as a cell. Each cell's area is shared among the bands that it reaches. */
function zonalBands(layout, { south, north }) {
  const { area } = layout.mesh;
  const heightOf = (steradians) => Math.sqrt(steradians) / RADIAN;
  const usual = heightOf(area.reduce((sum, one) => sum + one, 0) / area.length);
  const count = Math.min(360, Math.max(1, Math.round((north - south) / usual) || 1));
  const band = (north - south) / count;
  return (values) => {
    const [sums, weights] = [new Float64Array(count), new Float64Array(count)];
    layout.lat.forEach((lat, n) => {
      if (!Number.isFinite(values[n])) return;
      const [low, high] = [-0.5, 0.5].map((side) =>
        Math.min(count, Math.max(0, (lat + side * heightOf(area[n]) - south) / band)));
      for (let b = Math.floor(low); b < high; b++) {
        const weight = (area[n] * (Math.min(high, b + 1) - Math.max(low, b))) / (high - low);
        sums[b] += weight * values[n];
        weights[b] += weight;
      }
    });
    return Array.from(sums, (sum, b) => ({ lat: south + (b + 0.5) * band, mean: sum / weights[b] }));
  };
}

/** The edges between cells that are mostly land and cells that are mostly sea. */
function outlineLand(pen, { view, cells, width, ratio }, land) {
  const differ = (a, b) => a >= 0 && b >= 0 && land[a] >= 0.5 !== land[b] >= 0.5;
  pen.fillStyle = pen.strokeStyle;
  cells.forEach((cell, p) => {
    if ((p % width > 0 && differ(cell, cells[p - 1])) || differ(cell, cells[p - width])) {
      pen.fillRect(view.x + (p % width) / ratio, view.y + Math.floor(p / width) / ratio, pen.lineWidth, pen.lineWidth);
    }
  });
}

function meshGrid(layout) {
  const { lat, lon } = layout;
  const centres = lat.map((one, n) => unitVector(one, lon[n]));
  const projection = projectionFor(layout);

  /** The column with the least cost, which is a function of how far east and north of a place it is. */
  function cheapest(from, cost, otherwise) {
    const [project, at] = [tangentPlane(...from), []];
    let [best, least] = [otherwise, Infinity];
    centres.forEach(([x, y, z], n) => {
      const own = cost(...project(x, y, z, at));
      if (own < least) [best, least] = [n, own];
    });
    return best;
  }
  const nearest = (...from) => cheapest(from, (east, north) => east * east + north * north, 0);
  const { toPlace } = projection.fit({ x: 0, y: 0, width: 1000, height: 1000 * projection.aspect });
  return {
    size: lat.length,
    middle: nearest(...toPlace(500, 500 * projection.aspect)),
    projection, nearest,
    lat: (n) => lat[n],
    lon: (n) => lon[n],
    indices: (n) => ({ row: 0, col: n }),
    place: (n) => place(lat[n], lon[n]),
    title: (n) => `Column ${layout.mesh.numbers?.[n] ?? n} at ${place(lat[n], lon[n])}`,
    neighbour: (n, up, right) => cheapest([lat[n], lon[n]], (east, north) => {
      const ahead = east * right + north * up;
      return ahead > 1e-9 ? (east * east + north * north) / ahead : Infinity;
    }, n),
    zonalMeans: zonalBands(layout, projection),
    cellsOfPixels: (raster) => cellsUnderPixels(layout, raster),
    drawCoast(pen, raster) {
      if (layout.land_fraction) outlineLand(pen, raster, layout.land_fraction);
    },
  };
}
