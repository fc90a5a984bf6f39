// Map projections. Each has an `aspect`, its latitudes, and `fit`, which puts it in a box of pixels.
/* global place, kilometres, roundUp, INK */
/* exported cylindrical, flat, polar, ticks, RADIAN */

const RADIAN = Math.PI / 180;

function ticks(low, high) {
  const step = [1, 2, 5, 10, 15, 30, 60].find((s) => (high - low) / s <= 6.5);
  const every = high - low < 3 || !step ? roundUp((high - low) / 5) : step;
  const first = Math.ceil(low / every);
  return Array.from({ length: Math.floor(high / every) - first + 1 }, (_, n) => (first + n) * every);
}

/** Marks the bottom and the left side of a box, given each mark's pixel and text. */
function labelAxes(pen, box, across, up) {
  pen.fillStyle = INK;
  pen.textAlign = 'center';
  for (const [x, text] of across) {
    pen.fillRect(x - 0.5, box.y + box.height, 1, 4);
    pen.fillText(text, x, box.y + box.height + 13);
  }
  pen.textAlign = 'right';
  for (const [y, text] of up) {
    pen.fillRect(box.x - 4, y - 0.5, 4, 1);
    pen.fillText(text, box.x - 7, y);
  }
}

/** A plane, with a kilometre as long in both directions. A `slab` is one cell wide, and is drawn as a band. */
function flat({ west, east, south, north }, slab) {
  const [wide, high] = [east - west, north - south];
  const aspect = slab ? Math.min(8, Math.max(1 / 16, high / wide)) : high / wide;
  const fit = (room) => {
    const width = Math.max(1, Math.round(Math.min(room.width, room.height / aspect)));
    const height = Math.max(1, Math.round(width * aspect));
    const box = { x: room.x + Math.round((room.width - width) / 2), y: room.y + Math.round((room.height - height) / 2), width, height };
    const toX = (x) => box.x + ((x - west) / wide) * width;
    const toY = (y) => box.y + ((north - y) / high) * height;
    const spaced = (low, top, pixels, apart) => ticks(low, top).filter((_, n, all) => n % Math.ceil((all.length * apart) / pixels) === 0);
    return {
      ...box, toX, toY,
      toPixel: (y, x) => [toX(x), toY(y)],
      toPlace: (x, y) => [north - ((y - box.y) / height) * high, west + ((x - box.x) / width) * wide],
      label(pen) {
        labelAxes(pen, box, spaced(west, east, width, 60).map((x) => [toX(x), kilometres(x)]),
          spaced(south, north, height, 16).map((y) => [toY(y), String(Number(y.toFixed(4)))]));
      },
    };
  };
  return { south, north, aspect, fit, flat: true };
}

/** Longitude across and latitude up. A longitude is drawn where it lies between the two ends. */
function cylindrical({ west, east, south, north }) {
  const fit = (box) => {
    const [across, up] = [box.width / (east - west), box.height / (north - south)];
    const middle = (west + east) / 2;
    const toX = (lon) => box.x + (lon - west) * across;
    const toY = (lat) => box.y + (north - lat) * up;
    const toPixel = (lat, lon) => [toX(lon - 360 * Math.round((lon - middle) / 360)), toY(lat)];
    return {
      ...box, toX, toY, toPixel,
      wraps: east - west >= 360,
      toPlace: (x, y) => [north - (y - box.y) / up, west + (x - box.x) / across],
      /** Half the width and height that a circle of this radius in degrees takes up. */
      reach(lat, radius) {
        const sine = Math.sin(radius * RADIAN) / Math.cos(lat * RADIAN);
        return [(Math.abs(lat) + radius >= 90 ? 180 : Math.asin(sine) / RADIAN) * across, radius * up];
      },
      label(pen) {
        labelAxes(pen, box, ticks(west, east).map((lon) => [toX(lon), place(null, lon)]),
          ticks(south, north).map((lat) => [toY(lat), place(lat, null)]));
      },
    };
  };
  return { south, north, aspect: (north - south) / (east - west), fit };
}

/** Polar stereographic, around the pole at 90 times `pole`, turned so that the points fill it best. */
function polar(pole, lats, lons) {
  const radiusOf = (lat) => Math.tan(((90 - pole * lat) / 2) * RADIAN);
  const onPlane = (lat, lon, turn) => [
    radiusOf(lat) * Math.sin((lon - turn) * RADIAN), pole * radiusOf(lat) * Math.cos((lon - turn) * RADIAN)];
  function extent(turn, stride) {
    const [low, high] = [[Infinity, Infinity], [-Infinity, -Infinity]];
    for (let n = 0; n < lats.length; n += stride) {
      onPlane(lats[n], lons[n], turn).forEach((at, axis) => {
        low[axis] = Math.min(low[axis], at);
        high[axis] = Math.max(high[axis], at);
      });
    }
    return { turn, left: low[0], top: low[1], width: high[0] - low[0], height: high[1] - low[1] };
  }
  const best = Array.from({ length: 90 }, (_, n) => extent(n % 2 ? (n + 1) / 2 : -n / 2, 1 + Math.floor(lats.length / 3000)))
    .reduce((a, b) => (b.width * b.height < 0.99 * a.width * a.height ? b : a));
  const { turn, left, top, width, height } = extent(best.turn, 1);
  const edge = pole * lats.reduce((least, lat) => Math.min(least, pole * lat), 90);
  const [south, north] = pole > 0 ? [edge, 90] : [-90, edge];

  const fit = (room) => {
    const scale = Math.min(room.width / width, room.height / height);
    const box = { y: room.y, width: Math.round(width * scale), height: Math.round(height * scale) };
    box.x = room.x + Math.round((room.width - box.width) / 2);
    const toPixel = (lat, lon) => {
      const [x, y] = onPlane(lat, lon, turn);
      return [box.x + (x - left) * scale, box.y + (y - top) * scale];
    };
    return {
      ...box, toPixel,
      toPlace(across, down) {
        const [x, y] = [(across - box.x) / scale + left, (down - box.y) / scale + top];
        return [pole * (90 - (2 * Math.atan(Math.hypot(x, y))) / RADIAN), turn + Math.atan2(x, pole * y) / RADIAN];
      },
      reach: (lat, radius) => Array(2).fill((radiusOf(lat - pole * radius) - radiusOf(lat)) * scale),
      label: (pen) => drawGraticule(pen, box, toPixel, pole, ticks(south, north).filter((lat) => Math.abs(lat) < 90)),
    };
  };
  return { south, north, aspect: height / width, fit, round: true };
}

function drawGraticule(pen, box, toPixel, pole, parallels) {
  const centre = toPixel(90 * pole, 0);
  const inside = ([x, y]) => x > box.x + 22 && x < box.x + box.width - 22 && y > box.y + 9 && y < box.y + box.height - 9;
  const labels = [];
  pen.save();
  pen.beginPath();
  pen.rect(box.x, box.y, box.width, box.height);
  pen.clip();
  pen.beginPath();
  for (const lat of parallels) {
    const [x, y] = toPixel(lat, 0);
    const radius = Math.hypot(x - centre[0], y - centre[1]);
    pen.moveTo(centre[0] + radius, centre[1]);
    pen.arc(...centre, radius, 0, 2 * Math.PI);
    labels.push([place(lat, null), [30, 150, 210, 330].map((lon) => toPixel(lat, lon)).find(inside)]);
  }
  for (let lon = -120; lon <= 180; lon += 60) {
    pen.moveTo(...centre);
    pen.lineTo(...toPixel(-20 * pole, lon));
    const outwards = Array.from({ length: 440 }, (_, n) => toPixel(pole * (90 - n / 4), lon));
    labels.push([place(null, lon), outwards.findLast(inside)]);
  }
  pen.strokeStyle = 'rgb(27 36 48 / 35%)';
  pen.lineWidth = 0.7;
  pen.stroke();
  Object.assign(pen, { textAlign: 'center', fillStyle: INK, strokeStyle: 'rgb(255 255 255 / 80%)', lineWidth: 3 });
  for (const [text, at] of labels.filter(([, where]) => where)) {
    pen.strokeText(text, ...at);
    pen.fillText(text, ...at);
  }
  pen.restore();
}
