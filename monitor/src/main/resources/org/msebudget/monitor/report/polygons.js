// Finds the cell of a mesh under each pixel. The test is made on the sphere, and not on the map, so
// a cell around a pole or across the date line needs no care of its own.
/* global RADIAN */
/* exported cellsUnderPixels, unitVector, tangentPlane */

function unitVector(lat, lon) {
  const cosine = Math.cos(lat * RADIAN);
  return [cosine * Math.cos(lon * RADIAN), cosine * Math.sin(lon * RADIAN), Math.sin(lat * RADIAN)];
}

/**
 * Gives the function that projects a unit vector from the sphere's centre onto the plane that touches
 * it at this place, where great circles are straight. It writes east and north into `into`.
 */
function tangentPlane(lat, lon) {
  const [cx, cy, cz] = unitVector(lat, lon);
  const [ex, ey] = unitVector(0, lon + 90);
  const [nx, ny, nz] = unitVector(lat + 90, lon);
  return (x, y, z, into) => {
    const depth = x * cx + y * cy + z * cz;
    into[0] = depth > 0 ? (x * ex + y * ey) / depth : Infinity;
    into[1] = depth > 0 ? (x * nx + y * ny + z * nz) / depth : Infinity;
    return into;
  };
}

/** A thinned mesh has no corners: there a column reaches beyond its area, and the nearest is drawn. */
function outlineOf({ corners, corner_lat: lats, corner_lon: lons, area }, n, project) {
  if (corners > 0) {
    return Array.from({ length: corners }, (_, c) => project(...unitVector(lats[n * corners + c], lons[n * corners + c]), []));
  }
  const radius = 1.2 * Math.sqrt(area[n]);
  return Array.from({ length: 8 }, (_, c) => [radius * Math.cos((c * Math.PI) / 4), radius * Math.sin((c * Math.PI) / 4)]);
}

function encloses(outline, x, y) {
  let inside = false;
  for (let n = 0, from = outline.at(-1); n < outline.length; from = outline[n++]) {
    const to = outline[n];
    if (from[1] > y !== to[1] > y && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1])) inside = !inside;
  }
  return inside;
}

/** Slivers stay open where a cell's true edge is a parallel, as on a reduced grid. */
function fillSlivers(cells, width) {
  for (let p = width; p < cells.length; p++) if (cells[p] < 0) cells[p] = cells[p - width];
  for (let p = cells.length - width - 1; p >= 0; p--) if (cells[p] < 0) cells[p] = cells[p + width];
}

/** The cell's number for each pixel, or -1 outside the mesh. */
function cellsUnderPixels(layout, { view, width, height, ratio, placeOf }) {
  const vectors = new Float32Array(3 * width * height);
  for (let p = 0; p < width * height; p++) vectors.set(unitVector(...placeOf(p % width, Math.floor(p / width))), 3 * p);
  const cells = new Int32Array(width * height).fill(-1);
  const distances = new Float32Array(width * height).fill(Infinity);
  const at = new Float64Array(2);
  layout.lat.forEach((lat, n) => {
    const project = tangentPlane(lat, layout.lon[n]);
    const outline = outlineOf(layout.mesh, n, project);
    const radius = Math.atan(Math.max(...outline.map((corner) => Math.hypot(...corner)))) / RADIAN;
    const [halfWidth, halfHeight] = view.reach(lat, radius).map((size) => size * ratio + 1);
    const centre = view.toPixel(lat, layout.lon[n]);
    const [cx, cy] = [(centre[0] - view.x) * ratio, (centre[1] - view.y) * ratio];
    const [left, right] = view.wraps ? [cx - halfWidth, cx + halfWidth] : [Math.max(0, cx - halfWidth), Math.min(width, cx + halfWidth)];
    for (let y = Math.max(0, Math.floor(cy - halfHeight)); y < Math.min(height, cy + halfHeight); y++) {
      for (let x = Math.floor(left); x < right; x++) {
        const p = y * width + ((x + width) % width);
        project(vectors[3 * p], vectors[3 * p + 1], vectors[3 * p + 2], at);
        const distance = at[0] * at[0] + at[1] * at[1];
        if (distance < distances[p] && encloses(outline, at[0], at[1])) {
          distances[p] = distance;
          cells[p] = n;
        }
      }
    }
  });
  if (layout.mesh.global) fillSlivers(cells, width);
  return cells;
}
